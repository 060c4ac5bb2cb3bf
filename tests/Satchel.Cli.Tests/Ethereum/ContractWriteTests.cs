namespace Satchel.Cli.Tests;

public sealed class ContractWriteTests
{
    private const string Stranger = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";

    [Fact]
    public async Task DeployReportsTheAddressThatHoldsTheCodeAndTheValue()
    {
        using var dev = await Developer.StartAsync();
        var workshop = await Solidity.ContractAsync("Workshop");
        string[] deploy = ["eth", "deploy", workshop.Bytecode, "1ether", "--constructor", "(uint256)", "--value", "1.5"];
        var planned = await dev.User.JsonAsync([.. deploy, "--dry-run"]);
        var sent = await dev.User.JsonAsync([.. deploy, "-y"]);

        var address = (await dev.Anvil.CallAsync("eth_getTransactionReceipt", sent.Text("id"))).Text("contractAddress");
        Assert.Equal(address, sent.Text("address"), ignoreCase: true);
        Assert.Equal((sent.Text("address"), "1000000000000000000"), (planned.Text("address"), planned.Text("argument1")));
        Assert.Equal(workshop.Runtime, await dev.Anvil.CastAsync("code", address));
        Assert.Equal(1_500_000_000_000_000_000, await dev.Anvil.BalanceAsync(address));

        Assert.Contains("runtime code", await dev.User.FailsAsync(1, "would-revert", "eth", "deploy", workshop.Runtime, "-y"));
        Assert.Contains("no contract behind", (await dev.User.RunAsync("eth", "deploy", "0x00", "--dry-run")).Exits(0).Output);
        Assert.Contains(
            "TooSmall(given: 0, least: 5)",
            await dev.User.FailsAsync(1, "would-revert", "eth", "deploy", await dev.ArtifactAsync("Workshop"), "5", "-y")
        );
    }

    [Fact]
    public async Task ALibraryMustBeLinked()
    {
        using var dev = await Developer.StartAsync();
        Assert.Contains(
            "Workshop.sol:Doubling",
            await dev.User.FailsAsync(2, "unlinked-library", "eth", "deploy", await dev.ArtifactAsync("Doubler"), "-y")
        );
        var (library, _) = await dev.RunDeployAsync("Doubling");
        var (doubler, _) = await dev.RunDeployAsync("Doubler", "--link", $"Doubling={library}");
        Assert.Equal("42", await dev.Anvil.CastAsync("call", doubler, "twice(uint256)(uint256)", "21"));
    }

    [Fact]
    public async Task TheConfirmationShowsWhatIsThenSigned()
    {
        using var dev = await Developer.StartAsync();
        var (address, abi) = await dev.RunDeployAsync("Workshop", "0");
        var json = $$"""[{"note":"a, b","client":"{{Stranger}}","offsets":[-1]}]""";
        var shown = (await dev.User.TypeAsync(["y"], "eth", "write", address, "store", json, "--abi", abi)).Exits(0).Error;
        Assert.Contains("store((address,int64[],string)[])", shown);
        Assert.Contains($"jobs: [(client: {Stranger}, offsets: [-1], note: \"a, b\")]", shown);

        var encoded = await Peers.CastAsync("abi-encode", "f((address,int64[],string)[])", $"[({Stranger},[-1],\"a, b\")]");
        Assert.Equal(await Peers.CastAsync("keccak", encoded), await dev.Anvil.CastAsync("call", address, "jobsHash()(bytes32)"));

        var plan = await dev.User.JsonAsync("eth", "write", address, "store", json, "--abi", abi, "--dry-run");
        var data = plan.GetProperty("explanation").Items("fields").Single(field => field.Text("name") == "data");
        var next = data.GetProperty("offset").GetInt32();
        foreach (var part in data.Items("fields"))
        {
            Assert.Equal(next, part.GetProperty("offset").GetInt32());
            next += part.GetProperty("length").GetInt32();
        }

        Assert.Equal(data.GetProperty("offset").GetInt32() + data.GetProperty("length").GetInt32(), next);
    }

    [Fact]
    public async Task AnOverloadIsChosenByCountOrSignatureAndValueGoesAlong()
    {
        using var dev = await Developer.StartAsync();
        var (address, abi) = await dev.RunDeployAsync("Workshop", "0");
        await dev.User.JsonAsync("eth", "write", address, "pick", "1", "true", "--abi", abi, "-y");
        Assert.Equal("\"pair\"", await dev.Anvil.CastAsync("call", address, "picked()(string)"));
        await dev.User.JsonAsync("eth", "write", address, "pick(string)", "1", "--abi", abi, "-y");
        Assert.Equal("\"text\"", await dev.Anvil.CastAsync("call", address, "picked()(string)"));
        await dev.User.JsonAsync("eth", "write", address, "fund()", "--value", "5wei", "-y");
        Assert.Equal(5, await dev.Anvil.BalanceAsync(address));
    }

    [Fact]
    public async Task BadInputAndRevertsAreExplainedAndSendNothing()
    {
        using var dev = await Developer.StartAsync();
        var (address, abi) = await dev.RunDeployAsync("Workshop", "0");
        (int Exit, string Code, string Says, string[] Arguments)[] cases =
        [
            (2, "argument-count", "Argument 1 (uint256 how) is missing", [address, "fail", "--abi", abi]),
            (2, "bad-argument", "Argument 1 (uint8)", [address, "pick(uint8)", "256"]),
            (2, "ambiguous-function", "pick(uint8)", [address, "pick", "1", "--abi", abi]),
            (2, "unknown-function", "Did you mean 'fund'?", [address, "fnud", "--abi", abi]),
            (2, "bad-signature", "--abi", [address, "fund"]),
            (2, "bad-abi", "JSON", [address, "fund", "--abi", dev.User.Files.Write("cut.json", "[{")]),
            (2, "no-code", Stranger, [Stranger, "fund()", "--value", "1"]),
            (2, "not-payable", "--value", [address, "fail", "5", "--abi", abi, "--value", "1"]),
            (1, "revert", "may not be payable", [address, "fail(uint256)", "5", "--value", "1", "-w", "dev"]),
            (1, "revert", "\"closed \\u{1b}[2J today\"", [address, "fail(uint256)", "1"]),
            (1, "revert", "TooSmall(given: 2, least: 10)", [address, "fail", "2", "--abi", abi]),
            (1, "revert", (await Peers.CastAsync("sig", "TooSmall(uint256,uint256)")), [address, "fail(uint256)", "2"]),
            (1, "revert", "without a reason", [address, "fail(uint256)", "3"]),
            (1, "revert", "panic 0x12: division by zero", [address, "fail(uint256)", "4"]),
            (1, "revert", "panic 0x11: arithmetic overflow", [address, "fail(uint256)", "0"]),
        ];
        foreach (var (exit, code, says, arguments) in cases)
        {
            Assert.Contains(
                says,
                await dev.User.FailsAsync(exit, code == "revert" ? "would-revert" : code, ["eth", "write", .. arguments, "-y"])
            );
            Assert.Contains(says, await dev.User.FailsAsync(exit, code == "revert" ? "reverted" : code, ["eth", "call", .. arguments]));
        }

        await dev.User.FailsAsync(2, "read-only", "eth", "write", address, "picked", "--abi", abi, "-y");
        Assert.Equal("1", await dev.Anvil.CastAsync("nonce", Anvil.FirstAddress));
    }

    [Fact]
    public async Task RiskyTokenCallsAreWarnedOf()
    {
        using var dev = await Developer.StartAsync();
        var (token, _) = await dev.RunDeployAsync("Voucher");
        var (quiet, _) = await dev.RunDeployAsync("QuietVoucher");
        (string? Warning, string[] Arguments)[] cases =
        [
            ("unlimited approval", [token, "approve(address,uint256)", Stranger, "0x" + new string('f', 64)]),
            (null, [token, "approve(address,uint256)", Stranger, "1000ether"]),
            ("unlimited approval", [quiet, "setApprovalForAll(address,bool)", Stranger, "true"]),
            (null, [quiet, "setApprovalForAll(address,bool)", Stranger, "false"]),
            ("own contract", [token, "transfer(address,uint256)", token, "1"]),
            ("zero address", [quiet, "transfer(address,uint256)", "0x" + new string('0', 40), "1"]),
            ("returns false", [quiet, "transfer(address,uint256)", Stranger, "101"]),
            (null, [quiet, "transfer(address,uint256)", Stranger, "100"]),
        ];
        foreach (var (warning, arguments) in cases)
        {
            var warnings = (await dev.User.JsonAsync(["eth", "write", .. arguments, "--dry-run"])).Items("warnings");
            Assert.Equal(warning is null ? 0 : 1, warnings.Count);
            Assert.All(warnings, given => Assert.Contains(warning!, given.GetString()));
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ARepeatWhoseOutcomeWasNeverSeenSignsNothingNew(bool deploy)
    {
        using var dev = await Developer.StartAsync();
        var (address, abi) = await dev.RunDeployAsync("Nameplate", "Alice");
        string[] command = deploy ? ["eth", "deploy", abi, "-y"] : ["eth", "write", address, "changeName(string)", "-y"];
        await dev.Anvil.CallAsync("evm_setAutomine", false);
        var first = (await dev.User.RunAsync([.. command, "Bob", "--timeout", "1", "--json"])).Exits(3).Json();
        await dev.Anvil.CallAsync("evm_mine");
        await dev.Anvil.CallAsync("evm_setAutomine", true);

        Assert.False((await dev.User.JsonAsync([.. command, "Carol"])).GetProperty("repeat").GetBoolean());
        var again = await dev.User.JsonAsync([.. command, "Bob"]);
        Assert.Equal((first.Text("id"), true), (again.Text("id"), again.GetProperty("repeat").GetBoolean()));
        Assert.Equal("3", await dev.Anvil.CastAsync("nonce", Anvil.FirstAddress));
    }
}
