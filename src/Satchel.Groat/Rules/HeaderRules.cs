namespace Satchel.Groat;

/// <summary>The rules that need headers only. Ancestors are the parent first, then as many of the ten before it as exist.</summary>
internal static class HeaderRules
{
    public const int AncestorCount = 11;

    /// <summary>How many milliseconds a block's time may lie ahead of the clock.</summary>
    public const long MaxDrift = 120_000;

    public static Violation? Check(Genesis genesis, IReadOnlyList<BlockHeader> ancestors, BlockHeader header)
    {
        var parent = ancestors[0];
        var target = Targets.Next(genesis.Settings, ancestors);
        return header switch
        {
            _ when header.Parent != parent.ComputeHash() => new(
                Rule.UnknownParent,
                $"Its parent {header.Parent} is not the block before it."
            ),
            { Version: not BlockHeader.CurrentVersion } => new(
                Rule.BadVersion,
                $"Its version is {header.Version}, not {BlockHeader.CurrentVersion}."
            ),
            _ when header.Height != parent.Height + 1 => new(
                Rule.BadHeight,
                $"Its height is {header.Height}, but its parent's is {parent.Height}."
            ),
            { Count: > Block.MaxPayments } => new(
                Rule.TooManyPayments,
                $"It claims {header.Count:N0} payments, and a block holds at most {Block.MaxPayments:N0}."
            ),
            _ when header.Target != target => new(Rule.BadTarget, $"Its target is {header.Target}, but must be {target}."),
            _ when !header.ComputeHash().IsAtMost(target) => new(
                Rule.BadProofOfWork,
                $"Its hash {header.ComputeHash()} is above its target."
            ),
            _ when header.Time < EarliestTime(ancestors) => new(
                Rule.TimeTooOld,
                $"Its time, {ChainTime.Format(header.Time)}, is not after the median of the blocks before it."
            ),
            _ => null,
        };
    }

    /// <summary>The one rule whose answer changes: a block that breaks it now may be good later, so it is never remembered.</summary>
    public static Violation? CheckClock(BlockHeader header, long now) =>
        header.Time > now + MaxDrift
            ? new(Rule.TimeTooNew, $"Its time, {ChainTime.Format(header.Time)}, is more than two minutes ahead of this machine's clock.")
            : null;

    /// <summary>A median, since a single miner with a wrong clock cannot move it.</summary>
    public static long EarliestTime(IReadOnlyList<BlockHeader> ancestors) =>
        ancestors.Select(ancestor => ancestor.Time).Order().ElementAt(ancestors.Count / 2) + 1;
}
