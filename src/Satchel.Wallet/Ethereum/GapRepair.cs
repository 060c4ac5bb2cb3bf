using Satchel.Ethereum;

namespace Satchel.Wallet;

/// <summary>Closes the gaps of a <see cref="NonceReport"/>: it sends again what the node lost, and fills the free nonces.</summary>
internal sealed class GapRepair(
    NonceFiller filler,
    Payments payments,
    Account account,
    NonceReport report,
    Amount cost,
    List<string> warnings
)
{
    /// <summary>What the user must agree to.</summary>
    public List<Fact> Statement =>
        [
            new("Account", account.Address.Text),
            new("Send again", NonceRun.List(report.Lost.Select(lost => lost.Nonce))),
            new("Fill", NonceRun.List(report.Gaps)),
            new("Fee", $"at most {cost}"),
        ];

    public List<string> Warnings => warnings;

    public static async Task<GapRepair> QuoteAsync(
        EthereumClient client,
        Payments payments,
        Account account,
        NonceReport report,
        CancellationToken cancellation
    )
    {
        var filler = new NonceFiller(client, payments, account, PaymentOptions.None);
        var (cost, warnings) = await filler.QuoteAsync(report.Gaps, cancellation);
        return new(filler, payments, account, report, cost, warnings);
    }

    /// <summary>Unlocks only if there is something to sign. Returns the filler that did not confirm in time; else null.</summary>
    public async Task<JournalEntry?> RunAsync(
        Func<IKeySource> unlock,
        TimeSpan patience,
        Action<string>? progress,
        CancellationToken cancellation
    )
    {
        using var keys = report.Gaps.Count == 0 ? null : unlock();
        await payments.SettleAsync(entry => entry.Transaction.Effect.From == account.Address, TimeSpan.Zero, cancellation);
        return keys is null ? null : await filler.FillAsync(report.Gaps, cost, keys, patience, progress, cancellation);
    }
}
