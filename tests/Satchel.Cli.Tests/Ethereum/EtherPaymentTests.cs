using System.Numerics;

namespace Satchel.Cli.Tests;

public sealed class EtherPaymentTests
{
    private readonly string _payee = AnvilNetwork.RandomAddress();

    [Fact]
    public async Task AnvilsPhrasePaysAHundredEtherAsCastConfirms()
    {
        using var dev = await Developer.StartAsync();

        var sent = await dev.User.JsonAsync("send", _payee.ToLowerInvariant(), "100", "--yes");

        Assert.Equal(BigInteger.Pow(10, 20), await dev.Anvil.BalanceAsync(_payee));
        Assert.Equal(
            (Anvil.FirstAddress, _payee, "0x2"),
            (sent.Text("from"), sent.Text("to"), (await dev.OnChainAsync(sent)).Text("type"))
        );
    }

    [Fact]
    public async Task MessagesAgreeWithCast()
    {
        using var dev = await Developer.StartAsync();
        var theirs = await Peers.CastAsync("wallet", "sign", "--private-key", Anvil.FirstKey, "héllo");

        Assert.Equal(theirs, (await dev.User.JsonAsync("sign", "héllo")).Text("signature"));
        (await dev.User.RunAsync("verify", Anvil.FirstAddress, "héllo", theirs)).Exits(0);
    }

    [Fact]
    public async Task ANodeOfAnotherChainGetsNothingSigned()
    {
        using var dev = await Developer.StartAsync("--chain-id", "1");
        using var proxy = dev.Intercept(_ => null);

        Assert.Contains("chain id 1 (ethereum)", await dev.User.FailsAsync(1, "wrong-network", "send", _payee, "1", "--yes"));
        Assert.Equal(["eth_chainId"], proxy.Requests.Select(request => request.Method));

        dev.User.Options = ["-n", "ethereum", "--url", proxy.Url];
        Assert.Contains("REAL MONEY", (await dev.User.RunAsync("send", _payee, "1", "--dry-run")).Exits(0).Output);
        var raw = await Peers.CastAsync(
            "mktx",
            "--private-key",
            Anvil.FirstKey,
            "--chain",
            "31337",
            "--nonce",
            "0",
            "--gas-limit",
            "21000",
            "--gas-price",
            "9gwei",
            "--priority-gas-price",
            "1gwei",
            "--rpc-url",
            dev.Anvil.Url,
            _payee
        );
        await dev.User.FailsAsync(2, "wrong-network", "broadcast", raw);
    }

    [Fact]
    public async Task GasIsEstimatedEvenForAPlainPayment()
    {
        using var dev = await Developer.StartAsync();
        using var proxy = dev.Intercept(request => request.Method == "eth_estimateGas" ? request.Result("0x31f38") : null);

        var sent = await dev.User.JsonAsync("send", _payee, "1", "--yes");

        Assert.InRange(Convert.ToInt64((await dev.OnChainAsync(sent)).Text("gas"), 16), 204_600, 260_000);
    }

    [Fact]
    public async Task WhatWouldBurnFailOrOverpayIsRefused()
    {
        using var dev = await Developer.StartAsync();
        await dev.Anvil.CallAsync("anvil_setCode", _payee, "0x5f5ffd");
        await dev.User.FailsAsync(1, "would-revert", "send", _payee, "1", "--yes");
        await dev.User.FailsAsync(1, "burn-address", "send", "0x" + new string('0', 40), "1", "--yes");

        using var proxy = dev.Intercept(request => request.Method == "eth_maxPriorityFeePerGas" ? request.Result("0x5af3107a4000") : null);
        var other = AnvilNetwork.RandomAddress();
        await dev.User.FailsAsync(1, "fee-too-high", "send", other, "100", "--yes");
        Assert.Equal("0", await dev.Anvil.CastAsync("nonce", Anvil.FirstAddress));
        Assert.Single((await dev.User.JsonAsync("send", other, "100", "--yes", "--allow-high-fee")).Items("warnings"));
    }

    [Fact]
    public async Task PendingPaymentsTakeTheirOwnNoncesAndFunds()
    {
        using var dev = await Developer.StartAsync("--no-mining");

        // Behind a load balancer the pending count can lag, so the journal must count too.
        using var proxy = dev.Intercept(request =>
            request.Method == "eth_getTransactionCount" && request.Body.Contains("pending") ? request.Result("0x0") : null
        );
        await dev.User.JsonAsync("send", _payee, "6000", "--yes", "--no-wait");
        Assert.Contains(
            "promised to pending",
            await dev.User.FailsAsync(1, "insufficient-funds", "send", _payee, "5000", "--yes", "--no-wait")
        );
        var second = await dev.User.JsonAsync("send", _payee, "3000", "--yes", "--no-wait");

        Assert.Equal(("pending", "0x1"), (second.Text("status"), (await dev.OnChainAsync(second)).Text("nonce")));
        var balance = await dev.User.JsonAsync("balance", _payee);
        Assert.Equal(("0", "9000"), (balance.Text("confirmed"), balance.Text("pending")));
        await dev.Anvil.CallAsync("anvil_dropAllTransactions");
        Assert.Equal(2, (await dev.User.JsonAsync("pending")).GetProperty("open").GetInt32());
        await dev.Anvil.CallAsync("evm_mine");
        Assert.Equal(
            ["confirmed", "confirmed"],
            (await dev.User.JsonAsync("pending")).Items("payments").Select(payment => payment.Text("status"))
        );
    }

    [Fact]
    public async Task CtrlCWhileWaitingLosesNothing()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends a POSIX signal.");
        using var dev = await Developer.StartAsync("--no-mining");
        using var send = dev.User.Start(["send", _payee, "1", "--yes"]);
        await UntilAsync("it waits for a block", () => Task.FromResult(send.Error.Contains("Waiting for a block")));

        await Child.RunAsync("sh", ["-c", $"kill -TERM {send.Id}"]);

        Assert.Contains("satchel pending -n anvil", (await send.WaitAsync()).Exits(3).Error);
        var options = dev.User.Options;
        dev.User.Options = [];
        Assert.Contains("satchel pending -n anvil", (await dev.User.RunAsync("pending")).Error);
        dev.User.Options = options;
        await dev.Anvil.CallAsync("evm_mine");
        Assert.True((await dev.User.JsonAsync("send", _payee, "1", "--yes")).GetProperty("repeat").GetBoolean());
        Assert.Equal(BigInteger.Pow(10, 18), await dev.Anvil.BalanceAsync(_payee));
    }

    [Fact]
    public async Task AMissingReceiptIsNeverTakenForADroppedPayment()
    {
        using var dev = await Developer.StartAsync("--no-mining");
        await dev.User.JsonAsync("send", _payee, "1", "--yes", "--no-wait");
        await dev.Anvil.CallAsync("anvil_mine", 9);
        using var proxy = dev.Intercept(request =>
            request.Method is "eth_getTransactionReceipt" or "eth_getTransactionByHash" ? request.Result(null) : null
        );

        Assert.Equal("unknown", Assert.Single((await dev.User.JsonAsync("pending")).Items("payments")).Text("state"));
    }

    [Fact]
    public async Task AStateThatRunsAheadOfTheBlocksIsNoProofEither()
    {
        using var dev = await Developer.StartAsync("--no-mining");
        await dev.User.JsonAsync("send", _payee, "1", "--yes", "--no-wait");
        using var proxy = dev.Intercept(request => request.Method == "eth_getTransactionCount" ? request.Result("0x1") : null);

        Assert.Equal("pending", Assert.Single((await dev.User.JsonAsync("pending")).Items("payments")).Text("status"));
    }

    [Fact]
    public async Task APaymentWhoseNonceWasUsedElsewhereIsDroppedWithProof()
    {
        using var dev = await Developer.StartAsync("--no-mining");
        await dev.User.JsonAsync("send", _payee, "1", "--yes", "--no-wait");
        await dev.Anvil.CallAsync("anvil_dropAllTransactions");
        await dev.Anvil.CallAsync("anvil_mine", 5);
        await dev.Anvil.CastAsync("send", "--async", "--private-key", Anvil.FirstKey, Anvil.FirstAddress);
        await dev.Anvil.CallAsync("anvil_mine", 20);

        var payment = Assert.Single((await dev.User.JsonAsync("pending")).Items("payments"));

        Assert.Equal(("failed", "dropped"), (payment.Text("status"), payment.Text("state")));
        Assert.Contains("in block 6", payment.Text("reason"));
    }

    [Fact]
    public async Task ARefusalFreesTheNonceUnlessTheNodePassedTheBytesOn()
    {
        using var dev = await Developer.StartAsync();
        string? kept = null;
        using (
            dev.Intercept(request =>
                request.Method == "eth_sendRawTransaction" && (kept = request.Parameters[0].GetString()) is not null
                    ? request.Error(-32000, "txpool is full")
                    : null
            )
        )
        {
            await dev.User.FailsAsync(1, "fee-too-low", "send", _payee, "1", "--yes");
            Assert.Empty((await dev.User.JsonAsync("pending")).Items("payments"));
        }

        await dev.Anvil.CallAsync("eth_sendRawTransaction", kept);
        using var proxy = dev.Intercept(_ => null);
        Assert.True((await dev.User.JsonAsync("send", _payee, "1", "--yes")).GetProperty("repeat").GetBoolean());
        Assert.Equal(BigInteger.Pow(10, 18), await dev.Anvil.BalanceAsync(_payee));
    }

    [Fact]
    public async Task AFreshAnvilNeverGetsTheOldOnesPayments()
    {
        using var dev = await Developer.StartAsync("--no-mining", "--timestamp", "1700000000");
        await dev.User.JsonAsync("send", _payee, "1", "--yes", "--no-wait");
        using var fresh = await Anvil.StartAsync();
        dev.User.Options = ["-n", "anvil", "--url", fresh.Url];

        Assert.Empty((await dev.User.JsonAsync("pending")).Items("payments"));
        Assert.Equal(0, await fresh.BalanceAsync(_payee));
    }

    [Fact]
    public async Task ASeriesCanBeSignedAheadWithNonces()
    {
        using var dev = await Developer.StartAsync();
        var first = await dev.User.JsonAsync("send", _payee, "1", "--sign-only", "--yes");
        Assert.Contains(first.Text("id"), (await dev.User.JsonAsync("send", _payee, "2", "--dry-run")).Items("warnings")[0].GetString());
        var second = (await dev.User.RunAsync("send", _payee, "2", "--sign-only", "--nonce", "1", "--yes")).Exits(0).Output;

        await dev.Anvil.CastAsync("publish", first.Text("raw"));
        (await dev.User.PipeAsync(second, "broadcast", "-")).Exits(0);

        Assert.Equal(3 * BigInteger.Pow(10, 18), await dev.Anvil.BalanceAsync(_payee));
        await dev.User.FailsAsync(1, "nonce-taken", "send", _payee, "2", "--nonce", "1", "--yes");
    }
}
