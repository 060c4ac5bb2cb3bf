using Satchel.Wallet;

namespace Satchel.Web;

/// <summary>A report's nonces as a row of boxes, one for each run that is in the same state.</summary>
internal static class NonceStrip
{
    public static List<Box> Of(NonceReport report)
    {
        List<Box> boxes =
        [
            .. Between(0, report.Mined).Select(run => new Box(run, "mined", "mined")),
            .. Between(report.Mined, report.Pending).Select(run => new Box(run, "in the pool", "pooled")),
            .. NonceRun.Of(report.Gaps).Select(run => new Box(run, "gap", "missing")),
            .. NonceRun.Of(report.Lost.Select(lost => lost.Nonce)).Select(run => new Box(run, "lost by the node", "missing")),
            .. NonceRun.Of(report.Waiting).Select(run => new Box(run, "waiting", "waiting")),
        ];
        if (boxes.TrueForAll(box => box.Run.Last < report.Pending))
        {
            boxes.Add(new(new(report.Pending, report.Pending), "next", "next"));
        }

        return [.. boxes.OrderBy(box => box.Run.First)];
    }

    private static NonceRun[] Between(ulong first, ulong end) => first < end ? [new(first, end - 1)] : [];

    internal sealed record Box(NonceRun Run, string State, string Look);
}
