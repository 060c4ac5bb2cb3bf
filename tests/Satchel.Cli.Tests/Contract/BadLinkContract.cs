namespace Satchel.Cli.Tests;

/// <summary>The promise of no double payment over a link that loses requests and replies, on every chain that has a node.</summary>
public abstract class BadLinkContract(TestNetwork network)
{
    [Fact]
    public async Task ALostReplyIsLookedUpAndNotPaidAgain()
    {
        using var payer = await Payer.OnAsync(network);
        var payee = network.NewAddress();
        using var proxy = LocalServer.Proxy(network.Url!, async (request, pass) =>
            await pass() is var reply && network.IsSubmission(request) ? null : reply
        );
        payer.Connect(proxy);

        Assert.Equal("confirmed", (await payer.SendAsync(payee, "1")).Text("status"));

        Assert.Single(Submitted(proxy));
        await payer.AssertSettlesAtAsync(payee, 1);
    }

    [Theory]
    [InlineData(true, "send")]
    [InlineData(true, "pending")]
    [InlineData(false, "send")]
    [InlineData(false, "pending")]
    public async Task ALinkThatDiesAtTheSubmissionLeavesItUnknownUntilSettled(bool delivered, string recovery)
    {
        using var payer = await Payer.OnAsync(network);
        var payee = network.NewAddress();
        using var interrupt = new CancellationTokenSource();
        var dead = false;
        using var proxy = LocalServer.Proxy(network.Url!, async (request, pass) =>
        {
            if (dead)
            {
                // The command is still trying, and the user gives up.
                await interrupt.CancelAsync();
                return null;
            }

            dead = network.IsSubmission(request);
            var reply = dead && !delivered ? null : await pass();
            return dead ? null : reply;
        });
        payer.Connect(proxy);

        var first = await payer.User.RunAsync(
            new FakeTerminal(payer.User.Variables, [], null),
            ["send", payee, "1", "--yes", "--json"],
            interrupt.Token
        );

        var id = first.Exits(3).Json().Text("id");
        Assert.Equal(("pending", "unknown"), (first.Json().Text("status"), first.Json().Text("state")));
        payer.Connect(null);
        var settled =
            recovery == "send"
                ? await payer.SendAsync(payee, "1")
                : Assert.Single((await payer.User.JsonAsync("pending", "--wait")).Items("payments"));
        Assert.Equal((id, "confirmed"), (settled.Text("id"), settled.Text("status")));
        await payer.AssertSettlesAtAsync(payee, 1);
    }

    [Fact]
    public async Task AStalledNodeEndsInAnUnknownOutcome()
    {
        using var payer = await Payer.OnAsync(network);
        var payee = network.NewAddress();
        var release = new TaskCompletionSource<Response?>();
        using var proxy = LocalServer.Proxy(network.Url!, async (request, pass) =>
            network.IsSubmission(request) ? await release.Task : await pass()
        );
        payer.Connect(proxy);

        // The short limit also applies to the calls before the submission, which a busy machine may miss. That is exit 1, with nothing signed.
        await UntilAsync("the submission times out", async () =>
            (await payer.User.RunAsync("send", payee, "1", "--yes", "--timeout", "1")).ExitCode == 3
        );

        release.SetResult(null);
        payer.Connect(null);
        await payer.AssertSettlesAtAsync(payee, 1);
    }

    [Fact]
    public async Task KilledAtEachStepItPaysOnce()
    {
        using var payer = await Payer.OnAsync(network);
        using var watcher = LocalServer.Proxy(network.Url!, _ => null);
        payer.Connect(watcher);
        await payer.SendAsync(network.NewAddress(), "0.5");
        var submission = watcher.Requests.TakeWhile(request => !network.IsSubmission(request)).Count();

        // Checking the endpoint, planning, planning with the key unlocked, and then around the submission itself.
        (int Request, bool Delivered)[] steps =
        [
            (0, true),
            (submission / 3, true),
            (submission - 1, true),
            (submission, false),
            (submission, true),
            (submission + 1, true),
        ];
        foreach (var step in steps)
        {
            var payee = network.NewAddress();
            var (count, reached, killed) = (0, new TaskCompletionSource(), new TaskCompletionSource<Response?>());
            using var proxy = LocalServer.Proxy(network.Url!, async (request, pass) =>
            {
                count = network.IsSubmission(request) ? submission : count;
                if (count++ != step.Request)
                {
                    return await pass();
                }

                _ = step.Delivered ? await pass() : null;
                reached.SetResult();
                return await killed.Task;
            });
            payer.Connect(proxy);
            using var send = payer.User.Start(["send", payee, "0.5", "--yes", "--wait"]);
            await reached.Task.WaitAsync(TimeSpan.FromMinutes(1), Ct);
            send.Kill();
            killed.SetResult(null);

            payer.Connect(null);
            var again = await payer.SendAsync(payee, "0.5");
            Assert.Equal(proxy.Requests.Any(network.IsSubmission), again.GetProperty("repeat").GetBoolean());
            await payer.AssertSettlesAtAsync(payee, 0.5m);
        }
    }

    [Fact]
    public async Task ABusyServerIsWaitedFor()
    {
        using var payer = await Payer.OnAsync(network);
        var payee = network.NewAddress();
        var count = 0;
        using var proxy = LocalServer.Proxy(network.Url!, _ =>
            count++ % 2 == 0 ? new Response(429, "slow down", "Retry-After: 0\r\n") : null
        );
        payer.Connect(proxy);

        await payer.SendAsync(payee, "1");

        Assert.Single(Submitted(proxy));
        await payer.AssertSettlesAtAsync(payee, 1);
    }

    private IEnumerable<string> Submitted(LocalServer proxy) =>
        proxy
            .Requests.Where(network.IsSubmission)
            .Select(request => request.Body.StartsWith('{') ? request.Parameters.GetRawText() : request.Body)
            .Distinct();
}
