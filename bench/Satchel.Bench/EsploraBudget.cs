using System.Globalization;

namespace Satchel.Bench;

/// <summary>How many of a hosted Esplora's requests the everyday commands take, for an account with 50 used addresses.</summary>
internal sealed class EsploraBudget : IBenchmark
{
    private const string Payee = "tb1qw508d6qejxtdg4y5r3zarvary0c5xw7kxpjzsx";

    public string Name => "esplora-budget";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var node = await Litecoind.StartAsync();
        var account = new BusyAccount(3);
        await BusyAccount.MineAsync(node, 150, (account, 50));
        using var front = new BitcoinFront(node, BitcoinProfile.Blockstream);
        using var satchel = await RestoreAsync(node, front, account);
        async Task<int> CountAsync(params string[] command)
        {
            var before = front.Server.Requests.Count;
            await satchel.RunAsync([.. command, "-n", "hosted"]);
            return front.Server.Requests.Count - before;
        }

        var (first, later) = (await CountAsync("balance"), await CountAsync("balance"));
        var (runs, answered) = await UnderQuotaAsync(node, account, quota: 60);
        var send = await CountAsync("send", Payee, "0.001", "--yes");
        var (start, waiting) = await WaitAsync(satchel, front);
        return
        [
            new("Requests of a first `balance`", $"{first}", "", null, "", null),
            new("Requests of a later `balance`", $"{later}", "", null, "", null),
            Row.Limit("Requests of a `send` beyond those", send - later, 15, ""),
            new("Requests with which `pending --wait` starts", $"{start}", "", null, "", null),
            Row.Limit("Requests in its busiest minute after that", waiting, 6, ""),
            new("A first `balance` with 60 requests a run", $"{runs} runs, {answered} requests", "", null, "", null),
        ];
    }

    /// <summary>The node stands in for a public network, as no quota is assumed of a private one.</summary>
    private static async Task<SatchelProcess> RestoreAsync(Litecoind node, BitcoinFront front, BusyAccount account)
    {
        var satchel = new SatchelProcess();
        var genesis = (await node.CallAsync("getblockhash", 0)).GetString()!;
        await satchel.RunAsync(["network", "add", "hosted", "--like", "bitcoin-signet", "--genesis", genesis, "--url", front.Url]);
        await satchel.RunAsync(["wallet", "restore", "main"], account.Phrase);
        return satchel;
    }

    private static async Task<(int Runs, int Answered)> UnderQuotaAsync(Litecoind node, BusyAccount account, int quota)
    {
        using var front = new BitcoinFront(node, BitcoinProfile.Blockstream);
        using var satchel = await RestoreAsync(node, front, account);
        for (var runs = 1; ; runs++)
        {
            Assert.InRange(runs, 1, 10);
            front.Allow(quota);
            var before = front.Server.Requests.Count;
            using var child = satchel.Start(["balance", "-n", "hosted"], "");
            var outcome = await child.WaitAsync(TimeSpan.FromMinutes(2));
            if (!outcome.Error.Contains("rate-limited", StringComparison.Ordinal))
            {
                var balance = System.Text.Json.JsonElement.Parse(outcome.Exits(0).Output).GetProperty("confirmed").GetString()!;
                Assert.Equal(account.Balance, decimal.Parse(balance, CultureInfo.InvariantCulture));
                return (runs, ((runs - 1) * quota) + front.Server.Requests.Count - before);
            }
        }
    }

    /// <summary>Counts each second, until the command gives up on a block after its usual two minutes. The start is the first ten.</summary>
    private static async Task<(int Start, int BusiestMinute)> WaitAsync(SatchelProcess satchel, BitcoinFront front)
    {
        List<int> counts = [front.Server.Requests.Count];
        using var child = satchel.Start(["pending", "--wait", "-n", "hosted"], "");
        using var seconds = new PeriodicTimer(TimeSpan.FromSeconds(1));
        while (!child.HasExited && await seconds.WaitForNextTickAsync())
        {
            counts.Add(front.Server.Requests.Count);
        }

        Assert.InRange(counts.Count, 115, 140);
        return (counts[10] - counts[0], counts.Skip(10).Zip(counts.Skip(70), (from, to) => to - from).Max());
    }
}
