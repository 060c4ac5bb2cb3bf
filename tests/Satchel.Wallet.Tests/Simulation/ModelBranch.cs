namespace Satchel.Wallet.Tests;

/// <summary>A block and all before it: the chain as one node sees it, and the rules by which it grows.</summary>
/// <param name="Kind">Its rules.</param>
/// <param name="Parent">Null for the genesis.</param>
/// <param name="Hash">Unique in a simulation.</param>
internal sealed record ModelBranch(ChainKind Kind, ModelBranch? Parent, string Hash)
{
    /// <summary>The confirmations from which no reorganisation reaches a block.</summary>
    public const int FinalDepth = 4;

    public const int Lifetime = 5;

    private static readonly string[] FirstCoins = ["coin-a", "coin-b", "coin-c"];

    public int Height { get; } = Parent is null ? 0 : Parent.Height + 1;

    /// <summary>Every transaction up to here, oldest first, with its block and whether it failed there.</summary>
    public List<(ModelTransaction Transaction, Anchor Block, bool Failed)> Mined { get; } = [.. Parent?.Mined ?? []];

    public ChainTip Tip => ChainTip.ByDepth(Height, FinalDepth);

    /// <summary>The unspent coins, oldest first.</summary>
    public IEnumerable<string> Coins => FirstCoins.Concat(Mined.Select(mined => mined.Transaction.Id)).Where(coin => UserOf(coin) is null);

    public ModelBranch? At(long height) =>
        height > Height ? null
        : height == Height ? this
        : Parent?.At(height);

    public (Anchor Block, bool Failed)? Find(string id) =>
        Mined.Find(mined => mined.Transaction.Id == id) is { Transaction: not null } found ? (found.Block, found.Failed) : null;

    /// <summary>The block in which a nonce or coin was used.</summary>
    public (string Id, Anchor Block)? UserOf(string claim) =>
        claim != "" && Mined.Find(mined => mined.Transaction.Claim == claim) is { Transaction: not null } found
            ? (found.Transaction.Id, found.Block)
            : null;

    public int PaymentsTo(string payee) => Mined.Count(mined => !mined.Failed && mined.Transaction.Payees.Contains(payee));

    /// <summary>Whether this block, while it is being made, can take a transaction next.</summary>
    public bool CanTake(ModelTransaction transaction) =>
        Kind switch
        {
            ChainKind.Nonces => transaction.Nonce == Mined.Count,
            ChainKind.Coins => Coins.Contains(transaction.Claim),
            _ => Height <= transaction.LastHeight && Find(transaction.Id) is null,
        };

    public override string ToString() => $"block {Height} {Hash}";
}
