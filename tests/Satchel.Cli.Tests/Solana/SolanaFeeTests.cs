namespace Satchel.Cli.Tests;

public sealed class SolanaFeeTests
{
    [Fact]
    public async Task ThePriceAndTheLimitAreWhatTheRuntimeCharges()
    {
        using var issuer = await Issuer.StartAsync();
        await issuer.Svm.SetPriorityFeesAsync([.. Enumerable.Range(1, 100).Select(block => (ulong)block * 10_000)]);

        // 5,000 lamports for the signature, and the price for each of 10,000 units.
        Assert.Equal(5_000UL + 30, await FeeAsync("--priority-fee", "3000"));
        Assert.Equal(5_000UL + 5_000, await FeeAsync("--speed", "slow"));
        Assert.Equal(5_000UL + 9_000, await FeeAsync("--speed", "fast"));
        await issuer.User.FailsAsync(1, "bad-option", "send", Issuer.Payee, "1", "--compute-limit", "10", "--yes");
        await issuer.User.FailsAsync(
            1,
            "fee-too-high",
            "send",
            Issuer.Payee,
            "1",
            "--compute-limit",
            "1000000",
            "--priority-fee",
            "20000000",
            "--yes"
        );

        async Task<ulong> FeeAsync(params string[] options)
        {
            var before = await issuer.Svm.BalanceAsync(issuer.Address);
            await issuer.User.JsonAsync(["send", Issuer.Payee, "1", "--compute-limit", "10000", "--yes", .. options]);
            return before - await issuer.Svm.BalanceAsync(issuer.Address) - 1_000_000_000;
        }
    }
}
