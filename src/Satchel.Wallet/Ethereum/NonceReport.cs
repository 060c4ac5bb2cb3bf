using System.Globalization;
using System.Text.Json;
using Satchel.Ethereum;

namespace Satchel.Wallet;

/// <summary>Coins at a contract address whose nonce is still to come.</summary>
internal sealed record Reservation(ulong Nonce, Address Address, Amount Balance);

/// <summary>An account's nonces as the node and the journal see them.</summary>
/// <param name="Mined">How many of its transactions are in blocks.</param>
/// <param name="Pending">That count plus those that the node can mine next.</param>
/// <param name="Journalled">The journal's open transactions, by nonce.</param>
/// <param name="Queued">Nonces that wait in the node's pool behind a gap, where the node tells.</param>
/// <param name="Reservations">Future contract addresses that were paid from here.</param>
internal sealed record NonceReport(
    ulong Mined,
    ulong Pending,
    IReadOnlyList<(ulong Nonce, JournalEntry Entry)> Journalled,
    IReadOnlyList<ulong> Queued,
    IReadOnlyList<Reservation> Reservations
)
{
    /// <summary>The most nonces that one command fills.</summary>
    public const int MaxGap = 10_000;

    /// <summary>The unused nonces that keep a later transaction from confirming; the first <see cref="MaxGap"/> of them.</summary>
    public IReadOnlyList<ulong> Gaps => FreeBelow(Taken.DefaultIfEmpty().Max());

    /// <summary>Transactions that the node lost. Sending them again closes the gap that they leave.</summary>
    public IEnumerable<(ulong Nonce, JournalEntry Entry)> Lost =>
        Journalled
            .GroupBy(open => open.Nonce)
            .Where(versions => versions.Key >= Pending && versions.All(version => version.Entry.Standing.State != PaymentState.Pending))
            .SelectMany(versions => versions.Where(version => version.Entry.IsInFlight).TakeLast(1));

    /// <summary>The nonces for which the node has nothing, so that no later one can confirm.</summary>
    public IReadOnlyList<ulong> Missing => [.. Gaps.Concat(Lost.Select(lost => lost.Nonce)).Order()];

    /// <summary>The nonces of transactions that the node has, and cannot mine yet.</summary>
    public IEnumerable<ulong> Waiting => Taken.Where(nonce => nonce >= Pending).Except(Lost.Select(lost => lost.Nonce)).Order();

    private HashSet<ulong> Taken => field ??= [.. Journalled.Where(open => open.Entry.IsInFlight).Select(open => open.Nonce), .. Queued];

    public static async Task<NonceReport> ReadAsync(
        EthereumClient client,
        Payments payments,
        Address account,
        CancellationToken cancellation
    )
    {
        var entries = await payments.NewsAsync(entry => entry.Effect.From == account, cancellation);
        var mined = await client.Node.NonceAsync(account, BlockTag.Latest, cancellation);
        var pending = await client.Node.PooledNonceAsync(account, mined, cancellation);
        var journalled = entries
            .Where(entry => !entry.Standing.IsSettled)
            .SelectMany(entry => Nonces.ClaimedBy(account, [entry.Transaction]), (entry, claim) => (claim.Nonce, entry))
            .OrderBy(open => open.Nonce);

        var last = Math.Min(pending + FutureAddresses.Horizon, mined + MaxGap);
        List<Reservation> reservations = [];
        foreach (var (nonce, address) in await PaidFutureAddressesAsync(payments.Journal, account, mined, last, cancellation))
        {
            var balance = await client.Node.BalanceAsync(address, BlockTag.Latest, cancellation);
            reservations.Add(new Reservation(nonce, address, client.Network.Coin.FromUnits(balance)));
        }

        return new NonceReport(mined, pending, [.. journalled], await QueuedAsync(client.Node, account, cancellation), reservations);
    }

    public bool IsTaken(ulong nonce) => nonce < Pending || Taken.Contains(nonce);

    public IReadOnlyList<ulong> FreeBelow(ulong end)
    {
        List<ulong> free = [];
        for (var nonce = Pending; nonce < end && free.Count < MaxGap; nonce++)
        {
            if (!IsTaken(nonce))
            {
                free.Add(nonce);
            }
        }

        return free;
    }

    private static async Task<List<(ulong, Address)>> PaidFutureAddressesAsync(
        Journal journal,
        Address account,
        ulong first,
        ulong last,
        CancellationToken cancellation
    )
    {
        using var turn = await journal.LockAsync(cancellation);
        List<(ulong, Address)> paid = [];
        for (var nonce = first; nonce <= last && journal.Revision > 0; nonce++)
        {
            var address = ContractAddress.Create(account, nonce);
            if (journal.Tagged(Tags.Party(address)).Any(entry => entry.Standing.State != PaymentState.Dropped))
            {
                paid.Add((nonce, address));
            }
        }

        return paid;
    }

    private static async Task<List<ulong>> QueuedAsync(EthereumNode node, Address account, CancellationToken cancellation)
    {
        var queued = (await node.Rpc.TryCallAsync("txpool_contentFrom", [account.Text], cancellation))?["queued"].Json
            ?? (await node.Rpc.TryCallAsync("txpool_inspect", [], cancellation))?["queued"].OrNull?[account.Text.ToLowerInvariant()].Json;
        return queued is not { ValueKind: JsonValueKind.Object } byNonce
            ? []
            :
            [
                .. byNonce
                    .EnumerateObject()
                    .Select(member => ulong.TryParse(member.Name, CultureInfo.InvariantCulture, out var nonce) ? nonce : (ulong?)null)
                    .OfType<ulong>()
                    .Order(),
            ];
    }
}
