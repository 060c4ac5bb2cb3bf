using System.Globalization;

namespace Satchel.Groat;

/// <summary>Loads an explorer's views, and finds the one that a user's text names.</summary>
internal static class ChainBrowsing
{
    /// <summary>The length of each of the overview's lists.</summary>
    public const int ShortPage = 8;

    public const int LongPage = 20;

    /// <summary>How many blocks are searched for the newest payments. No index lists the blocks that have any.</summary>
    public const int RecentBlocks = HttpGateway.MaxPage;

    public const int MaxSearch = 200;

    public static async Task<ChainView> LoadAsync(this IGateway gateway, ChainPlace place, long tip, CancellationToken cancellation)
    {
        try
        {
            return place.Subject switch
            {
                ChainSubject.Block => await BlockAsync(gateway, BlockName.Parse(place.Name), Offset(place), tip, cancellation),
                ChainSubject.Payment => await PaymentAsync(gateway, GroatChain.ReadId(place.Name), cancellation),
                ChainSubject.Account => await AccountAsync(gateway, AccountId.Parse(place.Name), Cursor(place), cancellation),
                ChainSubject.Pool => new PoolSight(Offset(place), await gateway.PoolAsync(Offset(place), LongPage, cancellation)),
                _ => await OverviewAsync(gateway, Math.Min(Number(place) ?? tip, tip), tip, cancellation),
            };
        }
        catch (SatchelException error) when (error.Kind == ErrorKind.BadInput)
        {
            return new NothingThere(error.Message);
        }
    }

    /// <summary>Throws <c>not-found</c> if nothing matches. Text of no known form is not repeated, as it may be a stray secret.</summary>
    public static async Task<ChainPlace> SearchAsync(this IGateway gateway, string text, CancellationToken cancellation)
    {
        const string Forms = "a block's height or hash, a payment's id, an address (groat1…) or a public key";
        if ((text = text.Trim()).Length > MaxSearch)
        {
            throw SatchelException.BadInput("input-too-large", $"A search has at most {MaxSearch} characters. Give {Forms}.");
        }

        if (text.StartsWith("groat1", StringComparison.OrdinalIgnoreCase))
        {
            return new ChainPlace(ChainSubject.Account, $"{AccountId.Parse(text)}");
        }

        var name = BlockName.TryParse(text) ?? throw SatchelException.BadInput("bad-search", $"Search for {Forms}.");
        if (await gateway.BlockSliceAsync(name, 0, 1, cancellation) is not null)
        {
            return new ChainPlace(ChainSubject.Block, $"{name}");
        }

        if (name.Hash is not { } hash)
        {
            throw SatchelException.Failed("not-found", NoBlock(name, (await gateway.StatusAsync(cancellation)).Tip.Height));
        }

        if (await gateway.PaymentAsync(hash, cancellation) is not null)
        {
            return new ChainPlace(ChainSubject.Payment, $"{hash}");
        }

        // Any 32 bytes could be a key, so one counts only if its account was ever used.
        var account = AccountId.OfKey(hash.ToBytes());
        return (await gateway.HistoryAsync(account, 1, cancellation)).Count > 0
            ? new ChainPlace(ChainSubject.Account, $"{account}")
            : throw SatchelException.Failed(
                "not-found",
                "Nothing on this chain matches: that is no block's hash, no payment's id, and no key that has paid or been paid."
            );
    }

    private static async Task<ChainView> OverviewAsync(IGateway gateway, long top, long tip, CancellationToken cancellation)
    {
        var newest = await gateway.HeadersAsync(tip + 1, ShortPage, cancellation);
        var recent =
            newest.Sum(header => header.Count) < ShortPage ? await gateway.HeadersAsync(tip + 1, RecentBlocks, cancellation) : newest;
        List<Movement> payments = [];
        foreach (
            var header in recent.Where(header => header.Count is > 0 and <= Block.MaxPayments).TakeWhile(_ => payments.Count < ShortPage)
        )
        {
            var wanted = Math.Min((int)header.Count, ShortPage - payments.Count);
            var slice = await gateway.BlockSliceAsync(new(header.ComputeHash()), (int)header.Count - wanted, wanted, cancellation);
            payments.AddRange(slice?.Payments.Reverse() ?? []);
        }

        var listed = top == tip ? newest : await gateway.HeadersAsync(top + 1, ShortPage, cancellation);
        return new ChainOverview(newest, listed, payments, await gateway.PoolAsync(0, ShortPage, cancellation));
    }

    private static async Task<ChainView> BlockAsync(IGateway gateway, BlockName name, int offset, long tip, CancellationToken cancellation)
    {
        var genesis = gateway.Genesis;
        if (name.Names(genesis.Block.Header))
        {
            var grants = genesis
                .Settings.Grants.Index()
                .Skip(offset)
                .Take(LongPage)
                .Select(grant => new Movement(
                    genesis.Hash,
                    null,
                    grant.Item.Account,
                    grant.Item.Amount,
                    new Inclusion(new Position(0, grant.Index), genesis.Settings.Time, tip + 1)
                ));
            return new BlockSight(genesis.Block.Header, 0, genesis.Settings.Grants.Count, offset, [.. grants]);
        }

        return await gateway.BlockSliceAsync(name, offset, LongPage, cancellation) is { } slice
            ? new BlockSight(slice.Header, slice.Fees, (int)slice.Header.Count, offset, slice.Payments)
            : new NothingThere(NoBlock(name, tip));
    }

    private static async Task<ChainView> PaymentAsync(IGateway gateway, Hash id, CancellationToken cancellation)
    {
        if (await gateway.PaymentAsync(id, cancellation) is not { Payment: { } payment, Inclusion: var inclusion })
        {
            return new NothingThere(
                "No block holds that payment, and it waits in no pool here. It may have been replaced, or be of another chain."
            );
        }

        // A reorganisation between the two questions can move the payment.
        var proof = inclusion is null ? null : await gateway.ProofAsync(id, cancellation);
        return new PaymentSight(
            payment,
            inclusion,
            proof is not null && new Position(proof.Header.Height, proof.Index) == inclusion!.Position ? proof : null
        );
    }

    private static async Task<ChainView> AccountAsync(IGateway gateway, AccountId id, Position? before, CancellationToken cancellation) =>
        new AccountSight(
            id,
            await gateway.AccountAsync(id, cancellation),
            await gateway.HistorySliceAsync(id, before, LongPage, cancellation)
        );

    private static string NoBlock(BlockName name, long tip) =>
        name.Hash is null
            ? $"The chain has no block {name}. Its blocks run from 0 to {tip}."
            : "The best chain has no block with that hash. It may have lost to a branch with more work, or be of another chain.";

    private static int Offset(ChainPlace place) =>
        (Number(place) ?? 0) is <= int.MaxValue / 2 and var offset ? (int)offset : throw NoPage();

    private static long? Number(ChainPlace place) =>
        place.From is null ? null
        : long.TryParse(place.From, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number
        : throw NoPage();

    private static Position? Cursor(ChainPlace place) => place.From is null ? null : Position.TryParse(place.From) ?? throw NoPage();

    private static SatchelException NoPage() => SatchelException.BadInput("bad-page", "That link names no page of this list.");
}
