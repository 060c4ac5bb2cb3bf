namespace Satchel.Cli.Tests;

public sealed class TokenPaymentTests
{
    private const string Zero = "0x0000000000000000000000000000000000000000";

    private readonly string _payee = AnvilNetwork.RandomAddress();

    [Theory]
    [InlineData("Dollar", "USD", "1000", "1500000", "998.5")]
    [InlineData("Antique", "OLD", "10000000", "150", "9999998.5")]
    public async Task ATokenIsPaidInItsOwnDecimals(string contract, string symbol, string before, string units, string after)
    {
        using var dev = await Developer.StartAsync();
        var token = await dev.PlaceAsync(contract);

        var balance = await dev.User.JsonAsync("balance", "--token", token);
        var plan = await dev.User.JsonAsync("send", _payee, "1.5", "--token", token, "--dry-run");
        var sent = await dev.User.JsonAsync("send", _payee, "1.5", symbol, "--token", token, "--yes");

        Assert.Equal((before, symbol, after), (balance.Text("confirmed"), balance.Text("symbol"), plan.Text("balanceAfter")));
        Assert.Equal(("confirmed", _payee, "1.5"), (sent.Text("status"), sent.Text("to"), sent.Text("amount")));
        Assert.Equal(units, await dev.UnitsAsync(token, _payee));
        Assert.Equal(
            await Peers.CastAsync("calldata", "transfer(address,uint256)", _payee, units),
            (await dev.OnChainAsync(sent)).Text("input")
        );
        await dev.User.FailsAsync(2, "too-many-decimals", "send", _payee, "0.0000001", "--token", token, "--yes");
    }

    [Fact]
    public async Task AStrangersTransferIsShownAsATokenPaymentDownToItsBytes()
    {
        using var dev = await Developer.StartAsync();
        var token = await dev.PlaceAsync("Dollar");
        var id = await dev.InvokeAsync(token, "transfer(address,uint256)", _payee, "2500000");

        var found = await dev.User.JsonAsync("tx", id);

        Assert.Equal((_payee, "2.5", token), (found.Text("to"), found.Text("amount"), found.Text("token")));
        var raw = Convert.FromHexString((await dev.Anvil.CallAsync("eth_getRawTransactionByHash", id)).GetString()![2..]);
        var parts = found.GetProperty("explanation").Items("fields").Single(field => field.Text("name") == "data").Items("fields");
        Assert.Equal(
            ["a9059cbb", _payee[2..].ToLowerInvariant().PadLeft(64, '0'), $"{2500000:x64}"],
            parts.Select(part =>
                Convert.ToHexStringLower(raw, part.GetProperty("offset").GetInt32(), part.GetProperty("length").GetInt32())
            )
        );
    }

    [Fact]
    public async Task MaxLeavesWhatPendingPaymentsWillTake()
    {
        using var dev = await Developer.StartAsync();
        var token = await dev.PlaceAsync("Dollar");
        var raw = await dev.Anvil.CastAsync(
            "mktx",
            "--private-key",
            Anvil.FirstKey,
            token,
            "transfer(address,uint256)",
            _payee,
            "100000000"
        );
        await dev.Anvil.CallAsync("evm_setAutomine", false);
        await dev.User.JsonAsync("broadcast", raw, "--no-wait");
        await dev.User.JsonAsync("send", _payee, "600", "--token", token, "--yes", "--no-wait");

        Assert.Equal("-700", (await dev.User.JsonAsync("balance", "--token", token)).Text("pending"));
        Assert.Contains(
            "700 USD is promised",
            await dev.User.FailsAsync(1, "insufficient-funds", "send", _payee, "301", "--token", token, "--yes")
        );
        Assert.Equal("300", (await dev.User.JsonAsync("send", _payee, "max", "--token", token, "--yes", "--no-wait")).Text("amount"));
        await dev.Anvil.CallAsync("evm_mine");
        Assert.Equal("1000000000", await dev.UnitsAsync(token, _payee));
        Assert.Equal("100", (await dev.User.JsonAsync("tx", (await Peers.CastAsync("keccak", raw)).Trim())).Text("amount"));
    }

    [Fact]
    public async Task ABumpedTokenPaymentIsStillThatPayment()
    {
        using var dev = await Developer.StartAsync();
        var token = await dev.PlaceAsync("Dollar");
        await dev.Anvil.CallAsync("evm_setAutomine", false);
        var first = await dev.User.JsonAsync("send", _payee, "6", "--token", token, "--yes", "--no-wait");

        var bumped = await dev.User.JsonAsync("bump", first.Text("id"), "--yes", "--no-wait");
        await dev.Anvil.CallAsync("evm_mine");

        var listed = (await dev.User.JsonAsync("history")).Items("payments")[0];
        Assert.Equal((_payee, "6", token), (bumped.Text("to"), bumped.Text("amount"), bumped.Text("token")));
        Assert.Equal((bumped.Text("id"), "6"), (listed.Text("id"), listed.Text("amount")));
        Assert.True(Payer.Number(listed, "fee") > 0);
    }

    [Theory]
    [InlineData("1", "token-refused", "false")]
    [InlineData("2", "would-revert", "paused")]
    public async Task ATokenThatSaysNoGetsNothingSigned(string mood, string code, string reason)
    {
        using var dev = await Developer.StartAsync();
        var token = await dev.PlaceAsync("Dollar");
        await dev.InvokeAsync(token, "setMood(uint8)", mood);

        Assert.Contains(reason, await dev.User.FailsAsync(1, code, "send", _payee, "1", "--token", token, "--yes"));
        Assert.Equal("2", await dev.Anvil.CastAsync("nonce", Anvil.FirstAddress));
    }

    [Theory]
    [InlineData("1", "failed", "0", "moved nothing")]
    [InlineData("3", "confirmed", "10000000", "the payee's rose")]
    [InlineData("4", "confirmed", "9000000", "the payee got 9 USD")]
    public async Task AMinedTransferIsJudgedByWhatMoved(string mood, string status, string units, string reason)
    {
        using var dev = await Developer.StartAsync();
        var token = await dev.PlaceAsync("Dollar");
        await dev.InvokeAsync(token, "transfer(address,uint256)", token, "1");

        // The token changes its mind between the plan and the block; the gas estimated must suffice for any mood.
        using var proxy = dev.Intercept(request => request.Method == "eth_estimateGas" ? request.Result("0x30000") : null);
        var signed = await dev.User.JsonAsync("send", _payee, "10", "--token", token, "--yes", "--sign-only");
        await dev.Anvil.CastAsync("send", "--unlocked", "--from", TestContracts.Stranger, token, "setMood(uint8)", mood);
        var outcome = (await dev.User.RunAsync("broadcast", signed.Text("raw"), "--json")).Exits(status == "failed" ? 1 : 0).Json();

        Assert.Equal("0x1", (await dev.Anvil.CallAsync("eth_getTransactionReceipt", signed.Text("id"))).Text("status"));
        Assert.Equal((status, units), (outcome.Text("status"), await dev.UnitsAsync(token, _payee)));
        Assert.Contains(reason, outcome.Text("reason"));
        using var onlooker = new User { Options = dev.User.Options };
        Assert.Equal(status, (await onlooker.JsonAsync("tx", signed.Text("id"))).Text("status"));
    }

    [Fact]
    public async Task PayeesThatSwallowTokensGetAWarning()
    {
        using var dev = await Developer.StartAsync();
        var token = await dev.PlaceAsync("Dollar");

        Assert.Contains("token's own contract", await WarningsAsync(token));
        Assert.Contains("zero address", await WarningsAsync(Zero));
        Assert.Equal("", await WarningsAsync(_payee));

        async Task<string> WarningsAsync(string payee) =>
            string.Concat((await dev.User.JsonAsync("send", payee, "1", "--token", token, "--dry-run")).Items("warnings"));
    }

    [Fact]
    public async Task DecimalsAreNeverGuessedAndASymbolIsNeverTrusted()
    {
        using var dev = await Developer.StartAsync();
        var token = await dev.PlaceAsync("Dollar");
        await dev.InvokeAsync(token, "setSymbol(string)", "ETH");

        await dev.User.FailsAsync(2, "no-code", "balance", "--token", _payee);
        await dev.User.FailsAsync(2, "not-a-token", "send", _payee, "1", "--token", await dev.PlaceAsync("Undecided"), "--yes");
        Assert.Equal("1000000000 TOKEN\n", (await dev.User.RunAsync("balance", "--token", await dev.PlaceAsync("Nameless"))).Output);
        Assert.Equal("1000 token:ETH\n", (await dev.User.RunAsync("balance", "--token", token)).Output);
        await dev.User.FailsAsync(2, "unknown-unit", "send", _payee, "1", "ETH", "--token", token, "--yes");

        using var busy = dev.Intercept(request => request.Method == "eth_call" ? request.Error(-32005, "request rate limited") : null);
        await dev.User.FailsAsync(1, "node-error", "balance", "--token", token);
    }
}
