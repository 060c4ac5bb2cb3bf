using System.Security.Cryptography;
using Satchel.Groat;
using Satchel.Groat.Node;

namespace Satchel.Cli.Tests;

public sealed class GroatCommandTests : IDisposable
{
    private static readonly Address Payee = AccountId.Parse(new string('1', 64)).Address;

    private readonly User _user = new();

    private Connection Connection
    {
        get
        {
            var home = new Satchel.Wallet.Home(_user.Home);
            return home.ConnectionTo(home.Networks.Get("groat"), null, _ => null);
        }
    }

    public void Dispose() => _user.Dispose();

    [Fact]
    public async Task MerkleGivesTheKnownRootAndTheOtherLeafAsProof()
    {
        var (first, second) = (
            string.Concat(Enumerable.Repeat("0a0b0c0d0e0f0e0d", 4)),
            string.Concat(Enumerable.Repeat("01", 30)) + "0202"
        );
        var tree = await _user.JsonAsync("groat", "merkle", first, second, "--proof", "0");
        Assert.Equal("6b787718210e0b3b608814e04e61fde06d0df794319a12162f287412df3ec920", tree.Text("root"));
        Assert.Equal([Sha256(second)], tree.Items("proof").Select(sibling => sibling.GetString()));

        var text = (await _user.RunAsync("groat", "merkle", "aa", "bb", "cc", "--proof", "2")).Exits(0).Output;
        Assert.EndsWith(Sha256(Sha256(Sha256("aa") + Sha256("bb")) + Sha256(Sha256("cc") + Sha256("cc"))), text.TrimEnd());
        Assert.False(Directory.Exists(Connection.DataFolder));
    }

    [Theory]
    [InlineData(2, "bad-hex", "merkle aa zz")]
    [InlineData(2, "bad-index", "merkle aa bb --proof 2")]
    [InlineData(2, "usage", "merkle")]
    [InlineData(2, "bad-block", "block first")]
    [InlineData(1, "not-found", "block 1")]
    [InlineData(1, "not-found", "block 1111111111111111111111111111111111111111111111111111111111111111")]
    [InlineData(2, "bad-hex", "proof abcd")]
    [InlineData(1, "not-found", "proof 1111111111111111111111111111111111111111111111111111111111111111")]
    [InlineData(2, "wrong-network", "block -n anvil")]
    [InlineData(2, "unsupported", "check --url http://127.0.0.1:1")]
    public Task BadRequestsAreRefused(int exitCode, string code, string command) =>
        _user.FailsAsync(exitCode, code, ["groat", .. command.Split(' ')]);

    [Fact]
    public async Task ABlockIsFoundByHeightOrHashAndItsHashesAreTrue()
    {
        var id = await FundAsync("4.1");
        var block = await _user.JsonAsync("groat", "block");
        var raw = block.Text("raw");
        Assert.Equal((Sha256(Sha256(raw[..296])), Sha256(raw[296..])), (block.Text("hash"), id));
        var payment = Assert.Single(block.Items("payments"));
        Assert.Equal((id, Payee.Text, "4.1"), (payment.Text("id"), payment.Text("to"), payment.Text("amount")));
        Assert.Equal(raw, (await _user.JsonAsync("groat", "block", "1")).Text("raw"));

        var first = await _user.JsonAsync("groat", "block", block.Text("parent"));
        Assert.Equal((0, Sha256(first.Text("genesis"))), (first.GetProperty("height").GetInt32(), first.Text("parent")));
        Assert.Contains("4.1 GROAT", (await _user.RunAsync("groat", "block")).Exits(0).Output);
    }

    [Fact]
    public async Task AProofLeadsToItsBlocksHeader()
    {
        var id = await FundAsync("1");
        await FundAsync("2");
        var proof = await _user.JsonAsync("groat", "proof", id);
        Assert.Equal((id, id), (proof.Text("root"), proof.Text("header")[88..152]));
        Assert.Equal((await _user.JsonAsync("groat", "block", "1")).Text("hash"), proof.Text("block"));
        Assert.StartsWith("Block 1 holds", (await _user.RunAsync("groat", "proof", id)).Exits(0).Output);
    }

    [Fact]
    public async Task CheckPassesASoundChainAndNamesTheFirstBadBlock()
    {
        await FundAsync("1");
        var id = await FundAsync("2");
        await FundAsync("3");
        var sound = await _user.JsonAsync("groat", "check");
        Assert.Equal((true, "1000000000150"), (sound.GetProperty("ok").GetBoolean(), sound.Text("supply")));

        using (var store = RocksStore.Open(StoreLease.ChainFolder(Connection.DataFolder)))
        {
            var key = Schema.Key(Schema.Blocks, new LedgerReader(store).HashAt(2)!.Value);
            var bytes = store.Get(key)!;
            bytes[BlockHeader.Size + 60]++;
            store.Write([new Row(key, bytes)]);
        }

        var fault = (await _user.RunAsync("groat", "check", "--json")).Exits(1).Json().GetProperty("fault");
        Assert.Equal((2, "merkle-mismatch"), (fault.GetProperty("height").GetInt32(), fault.Text("code")));
        Assert.StartsWith("Block 2 is the first bad block.", (await _user.RunAsync("groat", "check")).Exits(1).Output);
        await _user.FailsAsync(1, "damaged-chain", "groat", "proof", id);
    }

    [Fact]
    public async Task ProcessesThatStartAtOnceShareOneChain()
    {
        var hashes = await Task.WhenAll(
            Enumerable
                .Range(0, 4)
                .Select(async _ =>
                {
                    using var child = _user.Start(["groat", "block", "0", "--json"]);
                    return (await child.WaitAsync()).Exits(0).Json().Text("hash");
                })
        );
        Assert.Single(hashes.Distinct());
    }

    private static string Sha256(string hex) => Convert.ToHexStringLower(SHA256.HashData(Convert.FromHexString(hex)));

    private async Task<string> FundAsync(string amount)
    {
        var connection = Connection;
        await using var client = await connection.Network.Chain.ConnectAsync(connection, Ct);
        return (await client.FaucetAsync(Payee, Amount.Parse(amount, Coin.Asset), Ct))!;
    }
}
