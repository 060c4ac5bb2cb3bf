namespace Satchel.Wallet.Tests;

/// <summary>The truth: a chain, the pool of its nodes, and the miners who keep what those nodes have long forgotten.</summary>
internal sealed class ModelNetwork(string name, ModelBranch best, Random random)
{
    private int _blocks;

    public ModelBranch Best { get; private set; } = best;

    public List<ModelTransaction> Pool { get; } = [];

    /// <summary>All bytes that ever reached anyone else. Any of them can be mined while the rules allow.</summary>
    public List<ModelTransaction> Abroad { get; } = [];

    /// <summary>A fair block takes the pool. Another skips some of it, fails some, and takes some that no pool has.</summary>
    public void Mine(bool isFair)
    {
        var block = new ModelBranch(Best.Kind, Best, $"{name}-{++_blocks}");
        List<ModelTransaction> offered =
        [
            .. Abroad.Where(_ => !isFair && random.Next(5) == 0),
            .. Pool.Where(_ => isFair || random.Next(3) > 0),
        ];
        while (offered.Find(block.CanTake) is { } next)
        {
            block.Mined.Add((next, new Anchor(block.Height, block.Hash), !isFair && block.Kind != ChainKind.Coins && random.Next(12) == 0));
        }

        Best = block;
        Pool.RemoveAll(pooled => block.Find(pooled.Id) is not null || Objection(pooled) is not null);
    }

    /// <summary>Replaces blocks that are not final with a longer branch. The pool takes back some of what they held, and forgets the rest.</summary>
    public void Reorganise(int depth, bool isFair)
    {
        var (old, kept) = (Best, Best.At(Math.Max(0, Best.Height - depth))!);
        Best = kept;
        Pool.InsertRange(0, old.Mined.Skip(kept.Mined.Count).Select(mined => mined.Transaction).Where(_ => random.Next(3) == 0));
        while (Best.Height <= old.Height)
        {
            Mine(isFair);
        }
    }

    /// <summary>Why a node refuses bytes; null if it takes them or has them.</summary>
    public string? Submit(ModelTransaction transaction)
    {
        if (Best.Find(transaction.Id) is not null || Pool.Exists(pooled => pooled.Id == transaction.Id))
        {
            return null;
        }

        var rival = Pool.Find(pooled => pooled.Claim != "" && pooled.Claim == transaction.Claim);
        if ((rival?.Fee >= transaction.Fee ? "replacement underpriced" : Objection(transaction)) is { } objection)
        {
            return objection;
        }

        Pool.RemoveAll(pooled => ReferenceEquals(pooled, rival));
        Pool.Add(transaction);
        Abroad.Add(transaction);
        return null;
    }

    private string? Objection(ModelTransaction transaction) =>
        Best.Kind switch
        {
            ChainKind.Nonces when transaction.Nonce < Best.Mined.Count => "nonce too low",
            ChainKind.Coins when !Best.Coins.Concat(Pool.Select(pooled => pooled.Id)).Contains(transaction.Claim) => "missing inputs",
            ChainKind.Expiry when transaction.LastHeight <= Best.Height => "expired",
            _ => null,
        };
}
