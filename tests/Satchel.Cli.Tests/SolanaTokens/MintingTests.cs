using System.Text.Json;

namespace Satchel.Cli.Tests;

public sealed class MintingTests
{
    // These 37 bytes of text would make the mint as long as a multisig, so the program pads it.
    private static readonly string[] MintNft =
    [
        "sol",
        "nft",
        "mint",
        "--name",
        "Sunrise № 1",
        "--symbol",
        "SUN",
        "--uri",
        "ipfs://sunrise/1.json",
    ];

    [Fact]
    public async Task AnNftIsReadBackBySplTokenAndCanBeSentAndListed()
    {
        using var issuer = await Issuer.StartAsync();
        var user = issuer.User;

        var mint = (await user.JsonAsync(MintNft)).Text("mint");
        await user.FailsAsync(1, "not-mint-authority", "sol", "token", "mint", mint, "1");
        await user.JsonAsync("send", Issuer.Payee, "1", "--token", mint);

        var (read, shown) = (await issuer.ReadAsync(mint, issuer.Address, Issuer.Payee), await user.JsonAsync("sol", "nft", "show", mint));
        foreach (var (facts, metadata) in new[] { (read, read.GetProperty("metadata")), (shown, shown) })
        {
            Assert.Equal(
                ("Sunrise № 1", "SUN", "ipfs://sunrise/1.json"),
                (metadata.Text("name"), metadata.Text("symbol"), metadata.Text("uri"))
            );
            Assert.Equal(
                (Issuer.Token2022Program, "1", 0),
                (facts.Text("program"), facts.Text("supply"), facts.GetProperty("decimals").GetInt32())
            );
            Assert.Equal(JsonValueKind.Null, facts.GetProperty("mintAuthority").ValueKind);
            Assert.Equal(JsonValueKind.Null, facts.GetProperty("freezeAuthority").ValueKind);
            Assert.Equal(issuer.Address, metadata.Text("updateAuthority"));
        }

        Assert.Equal(0, read.GetProperty("surplus").GetInt32());
        Assert.Equal(["0", "1"], read.GetProperty("accounts").EnumerateArray().Select(account => account.Text("amount")));
        var listed = Assert.Single((await user.JsonAsync("sol", "token", "list", Issuer.Payee)).GetProperty("tokens").EnumerateArray());
        Assert.Equal((mint, "Sunrise № 1", true), (listed.Text("mint"), listed.Text("name"), listed.GetProperty("nft").GetBoolean()));
    }

    [Theory]
    [InlineData("sol", "token", "create")]
    [InlineData("sol", "nft", "mint", "--name", "One", "--symbol", "ONE", "--uri", "https://example.com/1")]
    public async Task ACommandWhoseOutcomeWasNeverSeenReportsTheFirstMintWhenRunAgain(params string[] command)
    {
        using var issuer = await Issuer.StartAsync();
        var first = await issuer.InterruptAsync(command);
        await issuer.Svm.DeliverSwallowedAsync();
        var balance = await issuer.Svm.BalanceAsync(issuer.Address);

        var again = await issuer.User.JsonAsync(command);

        Assert.Equal((first.Text("id"), first.Text("mint"), "confirmed"), (again.Text("id"), again.Text("mint"), again.Text("status")));
        Assert.Equal(balance, await issuer.Svm.BalanceAsync(issuer.Address));
        Assert.NotEqual(first.Text("mint"), (await issuer.User.JsonAsync(command)).Text("mint"));
    }

    [Fact]
    public async Task TheListCoversBothProgramsAndTamesStrangersText()
    {
        using var issuer = await Issuer.StartAsync();
        var (plain, posing) = (await issuer.TokenAsync(), await issuer.TokenAsync("--name", "Pay-me", "--symbol", "SOL"));
        var account = (await issuer.Svm.CallAsync("getAccountInfo", posing, new { encoding = "base64" })).GetProperty("value");
        var data = account.GetProperty("data")[0].GetBytesFromBase64();
        "\e[2J\n"u8.CopyTo(data.AsSpan(data.AsSpan().IndexOf("Pay-me"u8)));
        await issuer.Svm.SetAccountAsync(posing, account.GetProperty("lamports").GetUInt64(), Issuer.Token2022Program, data);

        var tokens = (await issuer.User.JsonAsync("sol", "token", "list")).GetProperty("tokens").EnumerateArray();
        var text = (await issuer.User.RunAsync("sol", "token", "list")).Exits(0).Output;

        Assert.Equal(
            [(plain, "100", "TOKEN"), (posing, "100", "token:SOL")],
            tokens.Select(token => (token.Text("mint"), token.Text("amount"), token.Text("symbol"))).OrderBy(row => row.Item1 == posing)
        );
        Assert.Equal(3, text.TrimEnd().Split('\n').Length);
        Assert.DoesNotContain('\e', text + (await issuer.User.RunAsync("sol", "nft", "show", posing)).Exits(0).Output);
    }

    [Fact]
    public async Task BadMintingIsRefusedAndTheLargestSupplyIsExact()
    {
        using var issuer = await Issuer.StartAsync();
        var (user, mint) = (issuer.User, await issuer.TokenAsync());

        await user.FailsAsync(2, "bad-metadata", MintNft[..^2]);
        await user.FailsAsync(2, "bad-metadata", [.. MintNft[..^1], "sunrise.png"]);
        await user.FailsAsync(2, "bad-metadata", [.. MintNft[..^1], "https://example.com/" + new string('a', 200)]);
        await user.FailsAsync(2, "bad-metadata", "sol", "token", "create", "--name", "Two\nlines", "--symbol", "A");
        await user.FailsAsync(2, "bad-amount", "sol", "token", "mint", mint, "0");
        await user.FailsAsync(2, "bad-amount", "sol", "token", "mint", mint, "184467440737095416.16");
        await user.FailsAsync(1, "not-mint-authority", "sol", "token", "mint", mint, "1", "--index", "1");
        await user.JsonAsync("sol", "token", "mint", mint, "184467440737095416.15");
        await user.JsonAsync(
            "sol",
            "nft",
            "mint",
            "--name",
            new string('n', 100),
            "--symbol",
            new string('s', 20),
            "--uri",
            "ar://" + new string('u', 195),
            "--to",
            Issuer.Payee
        );

        Assert.Equal("184467440737095516.15", await issuer.BalanceAsync(mint, issuer.Address));
    }

    [Fact]
    public async Task TheSupplyOfSolIsExact()
    {
        using var issuer = await Issuer.StartAsync();
        await issuer.Svm.SetSupplyAsync(ulong.MaxValue, (1UL << 53) + 1);

        var supply = await issuer.User.JsonAsync("sol", "supply");

        Assert.Equal(
            ("18446744073.709551615", "18437736874.454810622", "9007199.254740993"),
            (supply.Text("total"), supply.Text("circulating"), supply.Text("nonCirculating"))
        );
    }
}
