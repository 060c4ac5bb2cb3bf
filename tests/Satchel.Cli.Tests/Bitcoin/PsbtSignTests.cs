using System.Text.Json;

namespace Satchel.Cli.Tests;

/// <summary>Signs what bitcoinjs makes. No node runs, and the network is Bitcoin's main one, which is the default.</summary>
public sealed class PsbtSignTests(PsbtSignTests.Holder holder) : IClassFixture<PsbtSignTests.Holder>
{
    private const string Payee = "bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4";

    private static readonly object Payment = new { address = Payee, value = 90_000 };

    private User User => holder.User;

    [Fact]
    public async Task BitcoinjsAcceptsOurSignaturesInAllFourSchemes()
    {
        var psbt = await DraftAsync(
            [
                In("legacy/0/3"),
                In("nested/1/7"),
                new
                {
                    place = "segwit/0/5000",
                    value = 100_000,
                    origin = true,
                },
                In("taproot/0/25"),
            ],
            new { address = Payee, value = 250_000 },
            new { place = "segwit/1/2", value = 149_000 }
        );
        var signed = await SignAsync(psbt);

        Assert.Equal(("0.0025", "0.00001"), (signed.Text("amount"), signed.Text("fee")));
        Assert.Equal([false, true], signed.Items("outputs").Select(output => output.GetProperty("change").GetBoolean()));
        Assert.Empty(signed.Items("warnings"));
        await AgreesWithBitcoinjsAsync(signed);
    }

    [Fact]
    public async Task ItShowsEverythingBeforeItAsksAndWritesNothingOnNo()
    {
        var psbt = await DraftAsync([In("segwit/0/0")], Payment, new { place = "segwit/1/0", value = 9000 });
        var outcome = (await User.TypeAsync(["n"], "btc", "psbt", "sign", psbt, "--search", "5", "--out", User.Files["no.psbt"])).Exits(1);

        Assert.Matches(
            $@"(?s)REAL MONEY.*{Payee} +0.0009 BTC +payment.*0.00009 BTC +change \(segwit m/84'/0'/0'/1/0\).*Fee +0.00001 BTC.*Sign this\?",
            outcome.Error
        );
        Assert.False(File.Exists(User.Files["no.psbt"]));
    }

    [Fact]
    public async Task ChangeIsDerivedNotBelievedAndAFarIndexDrawsAWarning()
    {
        var signed = await SignAsync(
            await DraftAsync(
                [In("segwit/0/0")],
                new
                {
                    address = Payee,
                    value = 90_000,
                    claims = "segwit/1/0",
                },
                new
                {
                    place = "segwit/1/2000000",
                    value = 9000,
                    claims = "segwit/1/2000000",
                }
            )
        );

        Assert.Equal([false, true], signed.Items("outputs").Select(output => output.GetProperty("own").GetBoolean()));
        Assert.Contains("index 2000000", Assert.Single(signed.Items("warnings")).GetString());
    }

    [Theory]
    [InlineData("segwit/0/0", null)]
    [InlineData("nested/0/0", null)]
    [InlineData("taproot/0/0", "taproot/1/1")]
    public async Task AStatedValueIsTakenWhereTheSignaturesCoverIt(string first, string? second) =>
        await AgreesWithBitcoinjsAsync(
            await SignAsync(
                second is null ? await DraftAsync([Bare(first)], Payment) : await DraftAsync([Bare(first), Bare(second)], Payment, Payment)
            )
        );

    [Fact]
    public async Task AStatedValueIsRefusedElsewhere()
    {
        await RefusesAsync(2, "unproven-value", await DraftAsync([Bare("segwit/0/0"), Bare("segwit/0/1")], Payment, Payment));
        await RefusesAsync(2, "unproven-value", await DraftAsync([In("segwit/0/0"), Bare("taproot/0/1")], Payment, Payment));
        await RefusesAsync(2, "bad-psbt", await DraftAsync([Bare("legacy/0/0")], Payment));
        await RefusesAsync(
            2,
            "bad-psbt",
            await DraftAsync(
                [
                    new
                    {
                        place = "segwit/0/0",
                        value = 900_000,
                        stated = 91_000,
                    },
                ],
                Payment
            )
        );
    }

    [Theory]
    [InlineData("segwit/0/0", 2)]
    [InlineData("legacy/0/0", 0x81)]
    [InlineData("taproot/0/0", 3)]
    public async Task ASignatureThatLeavesPartsOpenIsRefused(string place, int sighash) =>
        await RefusesAsync(
            2,
            "unsafe-sighash",
            await DraftAsync(
                [
                    new
                    {
                        place,
                        value = 100_000,
                        sighash,
                    },
                ],
                Payment
            )
        );

    [Fact]
    public async Task TaprootHonoursARequestForSighashAll() =>
        await AgreesWithBitcoinjsAsync(
            await SignAsync(
                await DraftAsync(
                    [
                        new
                        {
                            place = "taproot/0/0",
                            value = 100_000,
                            sighash = 1,
                        },
                    ],
                    Payment
                )
            )
        );

    [Theory]
    [InlineData(180_001, 90_000, "more than the 0.0009 BTC")]
    [InlineData(101_000_001, 100_000_000, "limit of 0.01 BTC")]
    public async Task AFeeOutOfProportionTakesAFlag(long value, long paid, string reason)
    {
        var psbt = await DraftAsync([new { place = "segwit/0/0", value }], new { address = Payee, value = paid });
        Assert.Contains(reason, await RefusesAsync(1, "fee-too-high", psbt));
        Assert.Contains(reason, Assert.Single((await SignAsync(psbt, "--allow-high-fee")).Items("warnings")).GetString());
    }

    [Fact]
    public async Task InputsBeyondTheSearchAreLeftToAnotherSignerAndCombined()
    {
        await RefusesAsync(1, "nothing-to-sign", await DraftAsync([In("segwit/0/30")], Payment));
        var psbt = await DraftAsync([In("segwit/0/29"), In("taproot/0/30")], Payment, Payment);
        var first = await SignAsync(psbt);
        Assert.Contains("1 of 2", Assert.Single(first.Items("warnings")).GetString());
        await User.FailsAsync(1, "not-signed", "btc", "psbt", "finalize", first.Text("psbt"));

        var file = User.Files["second.psbt"];
        (
            await User.PipeAsync(Convert.FromBase64String(psbt), "btc", "psbt", "sign", "-", "--scheme", "taproot", "--out", file, "-y")
        ).Exits(0);
        var saved = File.ReadAllBytes(file);
        await User.FailsAsync(1, "file-exists", "btc", "psbt", "combine", first.Text("psbt"), file, "--out", file);
        Assert.Equal(saved, File.ReadAllBytes(file));
        await AgreesWithBitcoinjsAsync(await User.JsonAsync("btc", "psbt", "combine", first.Text("psbt"), file));
    }

    private static object In(string place) => new { place, value = 100_000 };

    private static object Bare(string place) =>
        new
        {
            place,
            value = 100_000,
            bare = true,
        };

    private static async Task<string> DraftAsync(object[] inputs, params object[] outputs) =>
        (await Peers.OracleAsync("psbt", new { phrase = User.AnvilPhrase, draft = new { inputs, outputs } })).GetString()!;

    private Task<JsonElement> SignAsync(string psbt, params string[] options) =>
        User.JsonAsync(["btc", "psbt", "sign", psbt, "--search", "30", "-y", .. options]);

    private Task<string> RefusesAsync(int exitCode, string code, string psbt) =>
        User.FailsAsync(exitCode, code, "btc", "psbt", "sign", psbt, "--search", "30", "-y");

    private async Task AgreesWithBitcoinjsAsync(JsonElement signed)
    {
        var theirs = await Peers.OracleAsync("psbt", new { signed = signed.Text("psbt") });
        Assert.True(theirs.GetProperty("valid").GetBoolean());
        Assert.Equal(theirs.Text("raw"), (await User.JsonAsync("btc", "psbt", "finalize", signed.Text("psbt"))).Text("raw"));
    }

    public sealed class Holder : IAsyncLifetime
    {
        internal User User { get; } = new();

        public async ValueTask InitializeAsync() => (await User.PipeAsync(User.AnvilPhrase, "wallet", "restore", "cold")).Exits(0);

        public ValueTask DisposeAsync()
        {
            User.Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
