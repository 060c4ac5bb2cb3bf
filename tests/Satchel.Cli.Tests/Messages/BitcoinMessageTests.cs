namespace Satchel.Cli.Tests;

public class BitcoinMessageTests
{
    [Fact]
    public async Task SignNamesItsAddressAndVerifyRecognisesTheForm()
    {
        // The key and address of BIP322's vectors.
        const string Address = "bc1q9vza2e8x573nczrlzms0wvx3gsqjx7vavgkx0l";
        using var user = new User { Options = ["-n", "bitcoin"] };
        (await user.PipeAsync("L3VFeEujGtevx9w18HD1fhRbCH67Az2dpCymeRE1SoPK6XQtaN2k", "wallet", "import", "me", "-")).Exits(0);
        var classic = (await user.RunAsync("sign", "hi", "--scheme", "segwit")).Exits(0);
        var simple = (await user.JsonAsync("sign", "hi", "--scheme", "segwit", "--bip322")).Text("signature");
        Assert.Contains($"Signed by {Address}.", classic.Error);
        Assert.StartsWith("smp", simple);
        foreach (var signature in new[] { classic.Output, simple })
        {
            (await user.RunAsync("verify", Address, "hi", signature)).Exits(0);
            (await user.RunAsync("verify", Address, "ho", signature)).Exits(1);
        }

        await user.FailsAsync(2, "unsupported", "sign", "hi", "--scheme", "legacy", "--bip322");
        user.Options = ["-n", "ethereum"];
        await user.FailsAsync(2, "unsupported", "sign", "hi", "--bip322");
    }
}
