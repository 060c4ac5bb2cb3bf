using CsCheck;
using Satchel.Keys;

namespace Satchel.Cli.Tests;

public sealed class DerivePeerTests : IDisposable
{
    private static readonly Gen<string> Entropies = Gen.Int[4, 8]
        .SelectMany(size => Gen.Byte.Array[size * 4])
        .Select(bytes => Hex.Encode(bytes));

    private readonly User _user = new();

    public void Dispose() => _user.Dispose();

    [Fact]
    public async Task EverySchemeAgreesWithEthersBitcoinjsAndWeb3JsInEveryLanguage()
    {
        string[] passphrases = ["", " two  Spaces ", "한글 ﬁ 𝐀 🈁 🔑", "a\u0301\u0323 ㍍ガ", "TREZOR"];
        var cases = Gen.Select(Entropies, Gen.OneOf(Gen.Int[0, 20], Gen.Int[0, int.MaxValue]))
            .Take(10)
            .Select(
                (sample, at) =>
                    new
                    {
                        entropy = sample.Item1,
                        index = sample.Item2,
                        language = Phrase.Languages[at],
                        passphrase = passphrases[at % 5],
                    }
            );
        var compared = new HashSet<(string, string)>();
        foreach (var wallet in (await Peers.OracleAsync("keys", cases)).EnumerateArray())
        {
            var file = _user.Files.Write("passphrase", wallet.Text("passphrase") + "\n");
            foreach (var theirs in wallet.Items("accounts"))
            {
                var outcome = await _user.PipeAsync(
                    wallet.Text("phrase"),
                    [
                        "derive",
                        "-n",
                        theirs.Text("network"),
                        "--scheme",
                        theirs.Text("scheme"),
                        "--index",
                        theirs.GetProperty("index").ToString(),
                        "--passphrase-file",
                        file,
                        "--show-secrets",
                        "--json",
                    ]
                );
                var ours = Assert.Single(outcome.Exits(0).Json().Items("accounts"));
                Assert.All(["path", "address", "privateKey"], name =>
                    Assert.Equal(theirs.GetProperty(name).GetString(), ours.GetProperty(name).GetString())
                );
                compared.Add((theirs.Text("network"), theirs.Text("scheme")));
            }
        }

        Assert.Equal((6 * 4) + 2 + 4 + 1, compared.Count);
    }

    [Theory]
    [InlineData("metamask", "m/44'/60'/0'/0/7")]
    [InlineData("ledger-live", "m/44'/60'/7'/0/0")]
    public async Task EthereumAccountsAgreeWithCast(string scheme, string path)
    {
        var file = _user.Files.Write("passphrase", "open sesame");
        foreach (var entropy in Entropies.Take(4, seed: 2))
        {
            using var phrase = new Phrase(Secret.Copy(Convert.FromHexString(entropy)), WordList.Named("english"));
            var ours = await _user.PipeAsync(
                phrase.Reveal(),
                "derive",
                "-n",
                "sepolia",
                "--scheme",
                scheme,
                "--index",
                "7",
                "--passphrase-file",
                file,
                "--json"
            );
            Assert.Equal(
                await Peers.CastAsync(
                    "wallet",
                    "address",
                    "--mnemonic",
                    phrase.Reveal(),
                    "--mnemonic-passphrase",
                    "open sesame",
                    "--mnemonic-derivation-path",
                    path
                ),
                ours.Exits(0).Json().Items("accounts")[0].Text("address")
            );
        }
    }
}
