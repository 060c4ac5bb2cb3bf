namespace Satchel.Groat.Node;

/// <summary>Reads a ledger's tables. A row that is malformed, or missing though another row names it, is reported as damage.</summary>
internal sealed class LedgerReader
{
    private readonly IStore _store;

    public LedgerReader(IStore store)
    {
        _store = store;
        var version = BigEndian.UInt32(
            Fixed(Schema.VersionKey, sizeof(uint), "the format version") ?? throw Damaged("it has no format version")
        );
        if (version != Schema.Version)
        {
            throw version == 0
                ? Damaged("its format version is 0")
                : SatchelException.NewerFormat("The Groat chain", version, Schema.Version);
        }

        try
        {
            Genesis = Genesis.Parse(store.Get(Schema.GenesisKey));
        }
        catch (SatchelException error) when (error.Kind == ErrorKind.BadInput)
        {
            throw Damaged("its genesis record is unreadable");
        }

        if (HashAt(0) != Genesis.Hash)
        {
            throw Damaged("its genesis record does not match block 0");
        }
    }

    public Genesis Genesis { get; }

    public Hash TipHash => HashUnder(Schema.TipKey, "the tip") ?? throw Damaged("it has no tip");

    public HeaderEntry Tip => RequireHeader(TipHash);

    public Hash? Goal => HashUnder(Schema.GoalKey, "the goal of a reorganisation");

    /// <summary>The block of the best chain at this height.</summary>
    public Hash? HashAt(long height) => HashUnder(Schema.HeightKey(height), "an entry of the height index");

    public bool IsOnBestChain(HeaderEntry entry) => HashAt(entry.Header.Height) == entry.Hash;

    public AccountState Account(AccountId id) =>
        Fixed(Schema.Key(Schema.Accounts, id), Schema.AccountSize, "an account") is { } bytes ? Schema.ReadAccount(bytes) : default;

    public Position? PositionOf(Hash payment) =>
        Fixed(Schema.Key(Schema.Payments, payment), Schema.PositionSize, "an entry of the payment index") is { } bytes
            ? Schema.ReadPosition(bytes)
            : null;

    /// <summary>A header of any branch.</summary>
    public HeaderEntry? Header(Hash hash) =>
        _store.Get(Schema.Key(Schema.Headers, hash)) switch
        {
            null => null,
            { Length: > BlockHeader.Size } bytes when Schema.ReadHeader(bytes) is var entry && entry.Hash == hash => entry,
            _ => throw Damaged($"the header stored as {hash} does not have that hash"),
        };

    public HeaderEntry RequireHeader(Hash hash) => Header(hash) ?? throw Damaged($"the header of block {hash} is missing");

    /// <summary>What <see cref="HeaderRules"/> needs to judge a child of <paramref name="parent"/>.</summary>
    public List<BlockHeader> Ancestors(HeaderEntry parent)
    {
        List<BlockHeader> ancestors = [parent.Header];
        while (ancestors.Count < HeaderRules.AncestorCount && ancestors[^1].Height > 0)
        {
            ancestors.Add(RequireHeader(ancestors[^1].Parent).Header);
        }

        return ancestors;
    }

    /// <summary>A stored block's bytes, from which one payment can be read without hashing all the others.</summary>
    public byte[] BlockBytes(Hash hash) =>
        _store.Get(Schema.Key(Schema.Blocks, hash)) is { Length: >= BlockHeader.Size } bytes
        && Hash.Twice(bytes.AsSpan(0, BlockHeader.Size)) == hash
        && BlockHeader.Read(bytes).Count is <= Groat.Block.MaxPayments and var count
        && bytes.Length == Groat.Block.OffsetOf((int)count)
            ? bytes
            : throw Damaged($"block {hash} is missing or malformed");

    public Block Block(Hash hash)
    {
        var block = Groat.Block.Parse(BlockBytes(hash));
        return BodyRules.CheckMatch(block) is null ? block : throw Damaged($"the payments of block {hash} do not match its header");
    }

    /// <summary>The accounts that a block of the best chain changed, as they were before it.</summary>
    public IEnumerable<(AccountId Id, AccountState State)> Undo(Hash hash) =>
        _store.Get(Schema.Key(Schema.Undo, hash)) is { } bytes && bytes.Length % Schema.UndoSize == 0
            ? bytes.Chunk(Schema.UndoSize).Select(entry => (AccountId.Read(entry), Schema.ReadAccount(entry.AsSpan(AccountId.Size))))
            : throw Damaged($"the undo data of block {hash} is missing or malformed");

    /// <summary>The places of an account's movements, newest first; with <paramref name="before"/>, the older ones only.</summary>
    public IEnumerable<Position> History(AccountId account, Position? before)
    {
        var prefix = Schema.Key(Schema.History, account);
        return _store
            .Scan(prefix, before is { } cursor ? [.. Schema.HistoryKey(account, cursor), 0] : prefix)
            .Select(row => Schema.PositionOfHistoryKey(row.Key));
    }

    public SatchelException Damaged(string what) => Damage.In(_store, what);

    private Hash? HashUnder(byte[] key, string what) => Fixed(key, Hash.Size, what) is { } bytes ? Hash.Read(bytes) : null;

    private byte[]? Fixed(byte[] key, int size, string what)
    {
        var bytes = _store.Get(key);
        return bytes is null || bytes.Length == size ? bytes : throw Damaged($"{what} has {bytes.Length} bytes instead of {size}");
    }
}
