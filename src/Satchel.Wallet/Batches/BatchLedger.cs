using System.Security.Cryptography;
using System.Text;

namespace Satchel.Wallet;

/// <summary>Reads from the journal which rows of a list have been paid. Use it with the journal's lock held.</summary>
internal sealed class BatchLedger
{
    private readonly Journal _journal;
    private readonly Address _payer;
    private readonly Asset _asset;
    private readonly string _id;
    private int _start;

    public BatchLedger(Journal journal, Address payer, Asset asset, IReadOnlyList<PaymentRow> rows)
    {
        (_journal, _payer, _asset) = (journal, payer, asset);
        var twins = new Dictionary<(Address, Amount), int>();
        Keys =
        [
            .. rows.Select(row => new PaidRow(
                row.To.Text,
                JournalRecord.Units(row.Amount),
                (twins[(row.To, row.Amount)] = twins.GetValueOrDefault((row.To, row.Amount)) + 1) - 1,
                row.Label
            )),
        ];
        var content = string.Join(
            '\n',
            Keys.Select(row => $"{row.To} {row.Units}").Order(StringComparer.Ordinal).Prepend($"{payer} {asset.Token}")
        );
        _id = Hex.Encode(SHA256.HashData(Encoding.UTF8.GetBytes(content)).AsSpan(0, 16));
    }

    /// <summary>One for each row, in order.</summary>
    public IReadOnlyList<PaidRow> Keys { get; }

    public int Run { get; set; } = 1;

    /// <summary>The newest run of this list in the journal; 0 if it was never begun.</summary>
    public int LastRun => Parts.Where(found => found.Part.Id == _id).Select(found => found.Part.Run).DefaultIfEmpty().Max();

    /// <summary>Whether the user has been shown this run as finished.</summary>
    public bool IsReported => Own.Any(found => found.Part.Reported);

    /// <summary>This run's transactions, with their faster versions.</summary>
    public IEnumerable<JournalEntry> Entries => Own.Select(found => found.Entry);

    private IEnumerable<(JournalEntry Entry, BatchPart Part)> Parts =>
        from entry in _journal.Entries
        let part = entry.IsCancellation ? null : _journal.Find(entry.Family)?.Batch
        where part is not null && entry.Transaction.Effect.From == _payer && entry.Transaction.Effect.Amount.Asset.Token == _asset.Token
        select (entry, part);

    private IEnumerable<(JournalEntry Entry, BatchPart Part)> Own => Parts.Where(found => found.Part.Id == _id && found.Part.Run == Run);

    /// <summary>Whether a transaction has paid its rows, or still may.</summary>
    public static bool Covers(JournalEntry? entry) => entry is { IsInFlight: true } or { Standing.State: PaymentState.Confirmed };

    public BatchPart PartFor(IEnumerable<int> rows) => new(_id, Run, Keys.Count, [.. rows.Select(row => Keys[row])]);

    /// <summary>For each row, the transaction that paid it or may yet; else its last attempt; else null.</summary>
    public JournalEntry?[] Standings()
    {
        var best = new Dictionary<(string, string, int), JournalEntry>();
        foreach (
            var (entry, part) in Own.OrderBy(found =>
                found.Entry.Standing.State == PaymentState.Confirmed ? 2
                : found.Entry.IsInFlight ? 1
                : 0
            )
        )
        {
            foreach (var row in part.Rows)
            {
                best[row.Key] = entry;
            }
        }

        return [.. Keys.Select(row => best.GetValueOrDefault(row.Key))];
    }

    public List<int> Unpaid() => [.. Standings().Index().Where(row => !Covers(row.Item)).Select(row => row.Index)];

    /// <summary>
    /// The payer's transactions in flight, and this list's that were refused or only signed: a node may refuse bytes and still pass
    /// them on, and the user may broadcast a signed replacement elsewhere.
    /// </summary>
    public List<JournalEntry> WorthTracking(bool refusedToo = true)
    {
        var own = Entries
            .Where(entry => entry.Standing.State == PaymentState.Held || (refusedToo && !entry.IsInBlock))
            .Select(entry => entry.Id)
            .ToHashSet();
        return
        [
            .. _journal.Entries.Where(entry => entry.Transaction.Effect.From == _payer && (entry.IsInFlight || own.Contains(entry.Id))),
        ];
    }

    /// <summary>The rows that some other list has paid too, and whether that list was left unfinished, as it is when this is an edited copy of it.</summary>
    public IEnumerable<(List<int> Rows, bool IsUnfinished)> Overlaps() =>
        from found in Parts
        where found.Part.Id != _id && Covers(found.Entry)
        group found by (found.Part.Id, found.Part.Run) into run
        let paid = run.SelectMany(found => found.Part.Rows).Select(row => row.Key).ToHashSet()
        let shared = Enumerable.Range(0, Keys.Count).Where(row => paid.Contains(Keys[row].Key)).ToList()
        where shared.Count > 0
        select (shared, paid.Count < run.First().Part.Size || !run.Any(found => found.Part.Reported));

    /// <summary>Notes where in the journal this run starts: at its first transaction, or else here.</summary>
    public void Begin()
    {
        var first = Entries.FirstOrDefault()?.Id;
        _start = _journal.Entries.TakeWhile(entry => entry.Id != first).Count();
    }

    /// <summary>Those of these rows that another list has paid since this run began.</summary>
    public List<int> PaidSince(List<int> rows)
    {
        var later = _journal.Entries.Skip(_start).Select(entry => entry.Id).ToHashSet();
        var paid = Parts
            .Where(found => found.Part.Id != _id && later.Contains(found.Entry.Family) && Covers(found.Entry))
            .SelectMany(found => found.Part.Rows)
            .Select(row => row.Key)
            .ToHashSet();
        return rows.FindAll(row => paid.Contains(Keys[row].Key));
    }
}
