using System.Numerics;

namespace Satchel.Cli.Tests;

public sealed class FutureAddressTests
{
    private const string Deployer = "0x43CCFE27708381164Fd079556C7Ef158A6d409Dc";

    [Fact]
    public async Task ARangeIsListedAndSearchedOffline()
    {
        using var user = new User();

        var listed = await user.JsonAsync("eth", "contract-address", Deployer, "--nonce", "1049876", "--count", "3");
        var found = await user.JsonAsync(
            "eth",
            "contract-address",
            Deployer,
            "--find",
            "0x0d7d52f686f54e44f604a6253857d5b119cb1da8",
            "--nonce",
            "1000000"
        );

        Assert.Equal(
            [
                "0x7930935a32ee489bd102002c2598602ff79c24fd",
                "0x0d7d52f686f54e44f604a6253857d5b119cb1da8",
                "0x9ddbce5eb6d16bd73e9256e091f9b39647daf026",
            ],
            listed.Items("addresses").Select(item => item.Text("address").ToLowerInvariant())
        );
        Assert.Equal(1049877, found.GetProperty("nonce").GetInt32());
        await user.FailsAsync(1, "not-found", "eth", "contract-address", Deployer, "--find", Deployer, "--count", "100");
        await user.FailsAsync(2, "usage", "eth", "contract-address", Deployer);
        await user.FailsAsync(2, "bad-hex", "eth", "contract-address", Deployer, "--salt", "10", "--init-code", "0x");
    }

    [Fact]
    public async Task NoncesAtTheEdgesOfTheirEncodingAgreeWithCast()
    {
        using var user = new User();
        foreach (var nonce in (string[])["0", "1", "127", "128", "255", "256", "65536", "9223372036854775807"])
        {
            var ours = (await user.JsonAsync("eth", "contract-address", Deployer, "--nonce", nonce)).Items("addresses")[0].Text("address");
            Assert.EndsWith(ours, await Peers.CastAsync("compute-address", Deployer, "--nonce", nonce));
        }
    }

    [Fact]
    public async Task TheCreate2VectorsPass()
    {
        using var user = new User();
        var vectors = Vectors.Json("ethereum/eip1014_create2.json").EnumerateArray().ToList();
        Assert.Equal(7, vectors.Count);
        foreach (var vector in vectors)
        {
            var ours = await user.JsonAsync(
                "eth",
                "contract-address",
                vector.Text("address"),
                "--salt",
                vector.Text("salt"),
                "--init-code",
                vector.Text("initCode")
            );
            Assert.Equal(vector.Text("result"), ours.Items("addresses")[0].Text("address"));
        }
    }

    [Fact]
    public async Task EtherAtAFutureAddressIsReclaimed()
    {
        using var dev = await Developer.StartAsync();
        var future = await FutureAsync(dev, 20);
        var before = await dev.Anvil.BalanceAsync(Anvil.FirstAddress);

        Assert.Contains("at nonce 20", (await dev.User.JsonAsync("send", future, "5", "--yes")).Items("warnings")[0].GetString());
        Assert.Equal("5", Assert.Single((await dev.User.JsonAsync("eth", "nonces")).Items("reserved")).Text("balance"));
        var plan = await dev.User.JsonAsync("eth", "reclaim", future, "--dry-run");
        var done = await dev.User.JsonAsync("eth", "reclaim", future, "--yes");

        Assert.Equal((19, "confirmed", "5"), (plan.GetProperty("gap").GetInt32(), done.Text("status"), done.Text("reclaimed")));
        Assert.Equal((0, "21"), (await dev.Anvil.BalanceAsync(future), await dev.Anvil.CastAsync("nonce", Anvil.FirstAddress)));
        Assert.InRange((decimal)(before - await dev.Anvil.BalanceAsync(Anvil.FirstAddress)) / 1e18m, 0, Payer.Number(plan, "fee"));
        Assert.True(
            (await dev.User.JsonAsync("eth", "contract-address", Anvil.FirstAddress, "--find", future)).GetProperty("passed").GetBoolean()
        );
        Assert.Equal(
            21,
            (await dev.User.JsonAsync("eth", "contract-address", Anvil.FirstAddress)).Items("addresses")[0].GetProperty("nonce").GetInt32()
        );
    }

    [Fact]
    public async Task ASpendThatWouldUseTheNonceWarnsAndAPassedNonceIsRefused()
    {
        using var dev = await Developer.StartAsync();
        var (future, payee) = (await FutureAsync(dev, 1), AnvilNetwork.RandomAddress());
        await dev.User.FailsAsync(1, "burn-address", "send", await FutureAsync(dev, 0), "1", "--yes");
        await dev.User.FailsAsync(1, "nothing-to-reclaim", "eth", "reclaim", future, "--yes");
        await dev.User.JsonAsync("send", future, "5", "--yes");

        Assert.Contains("lost for good", (await dev.User.TypeAsync(["n"], "send", payee, "1")).Exits(1).Error);
        await dev.User.JsonAsync("send", payee, "1", "--yes");

        Assert.Contains("has passed", await dev.User.FailsAsync(1, "nonce-passed", "eth", "reclaim", future, "--yes"));
        await dev.User.FailsAsync(1, "not-found", "eth", "reclaim", payee, "--index", "0", "--yes");
        Assert.Equal(5 * BigInteger.Pow(10, 18), await dev.Anvil.BalanceAsync(future));
    }

    private static async Task<string> FutureAsync(Developer dev, int nonce) =>
        (await dev.Anvil.CastAsync("compute-address", Anvil.FirstAddress, "--nonce", $"{nonce}"))[^42..];
}
