using System.Text;

namespace Satchel.Cli.Tests;

public sealed class ExplainCommandTests : IDisposable
{
    private const string Key = "23bc740f87bd68729e794eb48b5137150f17109f855a34512c3c5f93d7498291";

    private readonly User _user = new();

    public void Dispose() => _user.Dispose();

    [Theory]
    [InlineData("378734493671000", "A valid American Express number, with a Luhn sum of 60.")]
    [InlineData("4111 1111 1111 1111", "A valid Visa number, with a Luhn sum of 30.")]
    [InlineData("4111-1111-1111-1112", "An invalid Visa number, with a Luhn sum of 31.")]
    [InlineData("2221000000000009", "A valid Mastercard number, with a Luhn sum of 20.")]
    [InlineData("2721000000000004", "A valid card number of an unknown brand, with a Luhn sum of 20.")]
    [InlineData("6011111111111117", "A valid Discover number, with a Luhn sum of 30.")]
    [InlineData("40000000000002", "An invalid Visa number, with a Luhn sum of 10.")]
    public async Task ACardNumberGetsItsBrandAndSum(string number, string summary) =>
        Assert.Equal(summary, (await _user.JsonAsync(["explain", .. number.Split(' ')])).Text("summary"));

    [Fact]
    public async Task BrokenInputGivesItsOffsetAndExitsWithTwo()
    {
        var outcome = (await _user.RunAsync("explain", "4111x", "--as", "card-number", "--json")).Exits(2);
        Assert.Equal(4, outcome.Json().GetProperty("fault").GetProperty("offset").GetInt32());
        Assert.Contains("broken-input", outcome.Error);
    }

    [Fact]
    public async Task WhatCannotBeReadIsRefusedWithTheCause()
    {
        Assert.Contains("no file", await _user.FailsAsync(2, "unrecognised-input", "explain", "missing.hex"));
        Assert.Contains("odd number", await _user.FailsAsync(2, "unrecognised-input", "explain", Key[1..]));
        Assert.Contains("'card-number'", await _user.FailsAsync(2, "unknown-kind", "explain", "00", "--as", "card-numbr"));
        (await _user.PipeAsync(" \r\n", "explain", "-", "--json")).Fails(2, "empty-input");
        (await _user.PipeAsync(new byte[20_000_001], "explain", "-", "--json")).Fails(2, "input-too-large");
    }

    [Fact]
    public async Task ABareKeyIsMaskedInEveryFormAndGivesItsAddress()
    {
        byte[][] forms =
        [
            Convert.FromHexString(Key),
            Encoding.UTF8.GetBytes(Convert.ToBase64String(Convert.FromHexString(Key))),
            [0xFF, 0xFE, .. Encoding.Unicode.GetBytes($" 0x{Key[..20].ToUpperInvariant()}\r\n{Key[20..]}\r\n")],
        ];
        foreach (var form in forms)
        {
            var output = (await _user.PipeAsync(form, "explain", "-", "--json")).Exits(0).Output;
            Assert.Contains("1LY75mCpuD3xPfLLFwbWccBNoQQY4VBeQj", output);
            Assert.DoesNotContain(Key[..8], output);
            Assert.Contains(Key, (await _user.PipeAsync(form, "explain", "-", "--show-secrets")).Output);
        }

        Assert.DoesNotContain(Key[..8], (await _user.RunAsync("explain", Key)).Exits(0).Output);
        await _user.FailsAsync(2, "may-be-secret", "explain", Key, "--as", "card-number");
    }

    [Fact]
    public async Task WifKeysAreRefusedAsArgumentsAndMaskedEvenWhenMistyped()
    {
        var keys =
            from network in new[] { NBitcoin.Network.Main, NBitcoin.Network.TestNet }
            from compressed in (bool[])[true, false]
            from index in Enumerable.Range(0, 4)
            let bytes = AbandonWallet.At($"{index}").PrivateKey.ToBytes()
            select ($"{new NBitcoin.Key(bytes, fCompressedIn: compressed).GetWif(network)}", Convert.ToHexStringLower(bytes));
        foreach (var (wif, hex) in keys)
        {
            Assert.DoesNotContain(wif, await _user.FailsAsync(2, "secret-in-argument", "explain", wif));
            Assert.Contains(hex, (await _user.PipeAsync(wif, "explain", "-", "--show-secrets")).Exits(0).Output);
            foreach (var (text, exitCode) in new[] { (wif, 0), (wif[..^1], 2) })
            {
                var outcome = (await _user.PipeAsync(text, "explain", "-", "--json")).Exits(exitCode);
                Assert.Equal("private-key", outcome.Json().Text("kind"));
                Assert.DoesNotContain(hex[..8], outcome.Output + outcome.Error);
                Assert.DoesNotContain(wif[..8], outcome.Output + outcome.Error);
            }
        }
    }

    [Fact]
    public async Task APhraseIsMaskedAndRefusedAsArguments()
    {
        await _user.FailsAsync(2, "secret-in-argument", ["explain", .. User.AnvilPhrase.Split(' ')]);
        var masked = (await _user.PipeAsync(User.AnvilPhrase, "explain", "-")).Exits(0).Output;
        Assert.Contains("128 bits", masked);
        Assert.DoesNotContain("junk", masked);
        Assert.Contains(User.AnvilPhrase, (await _user.PipeAsync(User.AnvilPhrase, "explain", "-", "--show-secrets")).Output);
        var wrong = (await _user.PipeAsync(User.AnvilPhrase.Replace("junk", "zoo"), "explain", "-", "--json")).Exits(2);
        Assert.Equal("phrase", wrong.Json().Text("kind"));
        Assert.DoesNotContain("zoo", wrong.Output + wrong.Error);
    }
}
