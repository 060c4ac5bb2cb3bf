using Satchel.Groat;

namespace Satchel.Web;

/// <summary>A node of the drawing, by the middle of its top edge. One without a hash is no part of the proof, and is a dot.</summary>
internal sealed record ProofNode(int X, int Y, string Kind, Hash? Hash, string Caption = "", bool IsFolded = false);

/// <summary>
/// Lays out a Merkle proof, root at the top. A small tree is drawn whole. Of a larger one only the pair on each level is, with a
/// triangle for all that lies under the sibling.
/// </summary>
internal sealed class ProofDrawing
{
    public const int Width = 456;
    public const int BoxWidth = 104;
    public const int BoxHeight = 40;

    private const int MaxWholeDepth = 3;
    private const int BoxPitch = BoxWidth + 12;
    private const int DotPitch = 26;
    private const int RowPitch = BoxHeight + 30;

    private readonly InclusionProof _proof;

    public ProofDrawing(InclusionProof proof)
    {
        (_proof, Steps) = (proof, ProofStep.Of(proof));
        HeaderX = IsWhole ? PlaceWhole(Depth, 0, (Width - Span(Depth, 0)) / 2).X : PlacePairs();
        Nodes.Add(new ProofNode(HeaderX, 2, "header", proof.Header.MerkleRoot, "header's root"));
    }

    public List<ProofStep> Steps { get; }

    public List<ProofNode> Nodes { get; } = [];

    /// <summary>SVG paths. Those of the path from the payment to the root come last, to lie on top.</summary>
    public List<(string Kind, string Path)> Edges { get; } = [];

    public int HeaderX { get; }

    public int Height => Top(0) + BoxHeight + 2;

    public bool IsWhole => Depth <= MaxWholeDepth;

    /// <summary>Where the payment's id and the proof lead.</summary>
    public Hash Root => Steps is [.., var last] ? last.Parent : _proof.Id;

    private int Depth => Steps.Count;

    private int Top(int level) => 2 + ((Depth - level + 1) * RowPitch);

    private bool IsRepeat(int level, long index) => index << level >= _proof.Header.Count;

    private ProofNode NodeAt(int level, long index, int x)
    {
        var (y, onPath) = (Top(level), (long)_proof.Index >> level);
        if (index == onPath)
        {
            var caption =
                level == 0 ? "this payment"
                : level == Depth ? "computed root"
                : $"step {level}";
            return new ProofNode(x, y, level == 0 ? "path leaf" : "path", level == Depth ? Root : Steps[level].Node, caption);
        }

        return index != (onPath ^ 1) ? new ProofNode(x, y, IsRepeat(level, index) ? "other repeat" : "other", null)
            : Steps[level] is { IsRepeat: true } repeat ? new ProofNode(x, y, "sibling repeat", repeat.Sibling, "repeated")
            : new ProofNode(x, y, "sibling", Steps[level].Sibling, Wording.Count(Steps[level].Covered, "payment"), !IsWhole && level > 0);
    }

    private int Pitch(int level, long index) => (index | 1) == (((long)_proof.Index >> level) | 1) ? BoxPitch : DotPitch;

    private int SpanBelow(int level, long index) =>
        level == 0 || IsRepeat(level, index) ? 0 : Span(level - 1, 2 * index) + Span(level - 1, (2 * index) + 1);

    private int Span(int level, long index) => Math.Max(Pitch(level, index), SpanBelow(level, index));

    private ProofNode PlaceWhole(int level, long index, int left)
    {
        var (span, below, half) = (Span(level, index), SpanBelow(level, index), Pitch(level, index) / 2);
        if (below == 0)
        {
            return Add(NodeAt(level, index, left + half));
        }

        var start = left + ((span - below) / 2);
        var first = PlaceWhole(level - 1, 2 * index, start);
        var second = PlaceWhole(level - 1, (2 * index) + 1, start + Span(level - 1, 2 * index));
        var node = Add(NodeAt(level, index, Math.Clamp((first.X + second.X) / 2, left + half, left + span - half)));
        Join(node, first);
        Join(node, second);
        return node;
    }

    // Each pair hangs under its parent, as far as the width allows.
    private int PlacePairs()
    {
        var parent = Add(NodeAt(Depth, 0, Width / 2));
        for (var level = Depth - 1; level >= 0; level--)
        {
            var (step, middle) = (Steps[level], Math.Clamp(parent.X, BoxPitch, Width - BoxPitch));
            var aside = step.IsSiblingLeft ? -BoxPitch / 2 : BoxPitch / 2;
            Join(parent, Add(NodeAt(level, step.Index ^ 1, middle + aside)));
            var node = Add(NodeAt(level, step.Index, middle - aside));
            Join(parent, node);
            parent = node;
        }

        return Width / 2;
    }

    private ProofNode Add(ProofNode node)
    {
        Nodes.Add(node);
        return node;
    }

    private void Join(ProofNode parent, ProofNode child)
    {
        var (from, to) = (parent.Y + (parent.Hash is null ? BoxHeight / 2 : BoxHeight), child.Y + (child.Hash is null ? BoxHeight / 2 : 0));
        var path = $"M{parent.X} {from}V{child.Y - 10}H{child.X}V{to}";
        Edges.Insert(child.Kind.StartsWith("path", StringComparison.Ordinal) ? Edges.Count : 0, (child.Kind, path));
    }
}
