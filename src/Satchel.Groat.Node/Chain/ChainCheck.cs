namespace Satchel.Groat.Node;

/// <summary>What <see cref="ChainCheck"/> found. It names the last block that passed, and counts up to there.</summary>
internal sealed record CheckReport(HeaderEntry? Last, long Payments, int Accounts, ulong Supply, Fault? Fault);

/// <summary>The first thing that is wrong. Height and block are null if no one block is to blame.</summary>
internal sealed record Fault(Violation Violation, long? Height = null, Hash? Block = null);

/// <summary>Replays the best chain from genesis under every rule but the clock's, and compares what is stored with the result.</summary>
internal sealed class ChainCheck
{
    public const string MissingBlock = "missing-block";
    public const string IndexMismatch = "index-mismatch";
    public const string StateMismatch = "state-mismatch";

    private readonly IStore _store;
    private readonly LedgerReader _reader;
    private readonly Dictionary<AccountId, AccountState> _accounts = [];
    private readonly List<BlockHeader> _ancestors = [];
    private readonly long[] _rowCounts = new long[256];
    private HeaderEntry? _last;
    private long _payments;
    private ulong _supply;

    private ChainCheck(IStore store) => (_store, _reader) = (store, new LedgerReader(store));

    private Genesis Genesis => _reader.Genesis;

    public static CheckReport Run(IStore store, Action<string>? progress, CancellationToken cancellation)
    {
        var check = new ChainCheck(store);
        var fault = check.Replay(progress, cancellation) ?? check.CompareState();
        return new CheckReport(check._last, check._payments, check._accounts.Count, check._supply, fault);
    }

    private Fault? Replay(Action<string>? progress, CancellationToken cancellation)
    {
        var tip = _reader.TipHash;
        for (long height = 0; _last?.Hash != tip; height++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (height % 1000 == 999)
            {
                progress?.Invoke($"Checking block {height + 1:N0}");
            }

            Hash? hash = null;
            try
            {
                hash = _reader.HashAt(height);
                if ((hash is null ? new(MissingBlock, $"The chain stops short of its tip, {tip}.") : Replay(hash.Value)) is { } violation)
                {
                    return new Fault(violation, height, hash);
                }
            }
            catch (SatchelException error) when (error.Code is Damage.Code or "bad-block")
            {
                return new Fault(new Violation(error.Code, error.Message), height, hash);
            }
        }

        return null;
    }

    // The block is read raw: the reader's own checks would report damage without naming the rule.
    private Violation? Replay(Hash hash)
    {
        if (_store.Get(Schema.Key(Schema.Blocks, hash)) is not { } bytes)
        {
            return new(MissingBlock, "The block is not stored.");
        }

        var block = Block.Parse(bytes);
        var accounts = new AccountChanges(_accounts.GetValueOrDefault);
        var violation = (_last is null ? null : HeaderRules.Check(Genesis, _ancestors, block.Header))
            ?? (block.Hash == hash ? null : new Violation(IndexMismatch, $"The block stored under this hash has the hash {block.Hash}."))
            ?? BodyRules.CheckMatch(block)
            ?? BodyRules.CheckPayments(Genesis, block.Payments)
            ?? StateRules.Apply(Genesis, block, accounts);
        if (violation is not null)
        {
            return violation;
        }

        var entry = _last?.Child(block.Header) ?? new HeaderEntry(block.Header, 0);
        foreach (var (key, value) in BlockRows.Indexes(Genesis, block).Append(BlockRows.Undo(block, accounts)).Append(Schema.RowOf(entry)))
        {
            _rowCounts[key[0]]++;
            if (_store.Get(key) is not { } stored || !stored.AsSpan().SequenceEqual(value))
            {
                return new(IndexMismatch, $"The block is valid, but its entry in the {NameOf(key[0])} is missing or wrong.");
            }
        }

        Advance(entry, accounts);
        return null;
    }

    private void Advance(HeaderEntry entry, AccountChanges accounts)
    {
        foreach (var (id, before, after) in accounts.Changed)
        {
            _accounts[id] = after;
            _supply = unchecked(_supply - before.Balance + after.Balance);
        }

        _ancestors.Insert(0, entry.Header);
        if (_ancestors.Count > HeaderRules.AncestorCount)
        {
            _ancestors.RemoveAt(HeaderRules.AncestorCount);
        }

        _payments += entry.Header.Count;
        _last = entry;
    }

    private Fault? CompareState()
    {
        foreach (var (id, state) in _accounts)
        {
            if (_reader.Account(id) is var stored && stored != state)
            {
                return new Fault(
                    new(
                        StateMismatch,
                        $"The blocks give {id} {Coin.Of(state.Balance)} and nonce {state.Nonce}, "
                            + $"but it is stored with {Coin.Of(stored.Balance)} and nonce {stored.Nonce}."
                    )
                );
            }
        }

        // Every expected row has been found, so a higher count means rows that no block accounts for.
        _rowCounts[Schema.Accounts] = _accounts.Count;
        foreach (var table in new[] { Schema.Accounts, Schema.Heights, Schema.Payments, Schema.History, Schema.Undo })
        {
            if (_store.Scan([table], [table]).LongCount() is var count && count != _rowCounts[table])
            {
                return new Fault(
                    new(
                        table == Schema.Accounts ? StateMismatch : IndexMismatch,
                        $"The {NameOf(table)} has {count:N0} entries, but the blocks account for {_rowCounts[table]:N0}."
                    )
                );
            }
        }

        return null;
    }

    private static string NameOf(byte table) =>
        table switch
        {
            Schema.Accounts => "account table",
            Schema.Headers => "header table",
            Schema.Heights => "height index",
            Schema.Payments => "payment index",
            Schema.History => "history index",
            _ => "undo data",
        };
}
