namespace Satchel.Groat.Node;

/// <summary>Reads the best chain a page at a time, hashing no payment but those on the page.</summary>
internal static class LedgerPages
{
    /// <summary>Null if the best chain has no such block.</summary>
    public static Hash? Locate(this LedgerReader ledger, BlockName name) =>
        name.Hash is not { } hash ? ledger.HashAt(name.Height!.Value)
        : ledger.Header(hash) is { } entry && ledger.IsOnBestChain(entry) ? hash
        : null;

    /// <summary>The headers below a height, newest first.</summary>
    public static List<BlockHeader> Headers(this LedgerReader ledger, long before, int limit)
    {
        var found = new List<BlockHeader>();
        var hash = before == 0 ? null : ledger.HashAt(Math.Min(before - 1, ledger.Tip.Header.Height));
        while (hash is not null && found.Count < limit)
        {
            found.Add(ledger.RequireHeader(hash.Value).Header);
            hash = found[^1].Height == 0 ? null : found[^1].Parent;
        }

        return found;
    }

    public static BlockSlice? BlockSlice(this LedgerReader ledger, BlockName name, int offset, int limit)
    {
        if (ledger.Locate(name) is not { } hash)
        {
            return null;
        }

        var bytes = ledger.BlockBytes(hash);
        var header = BlockHeader.Read(bytes);
        var confirmations = ledger.Tip.Header.Height - header.Height + 1;
        var payments =
            from index in Enumerable.Range(0, (int)header.Count).Skip(offset).Take(limit)
            let payment = Payment.Parse(bytes.AsSpan(Block.OffsetOf(index), Payment.Size).ToArray())
            select Movement.Of(payment, new Inclusion(new Position(header.Height, index), header.Time, confirmations));
        return new BlockSlice(header, FeesOf(bytes), [.. payments]);
    }

    public static HistorySlice HistorySlice(this LedgerReader ledger, AccountId account, Position? before, int limit)
    {
        var page = ledger.HistoryPage(account, limit + 1, before);
        return new HistorySlice([], [.. page.Take(limit)], page.Count > limit ? page[limit - 1].Inclusion!.Position : null);
    }

    /// <summary>The fees in a stored block's bytes.</summary>
    public static ulong FeesOf(byte[] block)
    {
        var fees = 0UL;
        for (var offset = BlockHeader.Size; offset < block.Length; offset += Payment.Size)
        {
            fees = checked(fees + PaymentTerms.FeeOf(block.AsSpan(offset)));
        }

        return fees;
    }
}
