using System.Globalization;

namespace Satchel.Groat;

/// <summary>A block's height or its hash.</summary>
internal readonly record struct BlockName(long? Height, Hash? Hash)
{
    public BlockName(long height)
        : this(height, null) { }

    public BlockName(Hash hash)
        : this(null, hash) { }

    public static BlockName Parse(string text) =>
        TryParse(text)
        ?? throw SatchelException.BadInput(
            "bad-block",
            $"Name a block by its height, such as 3, or by the 64 hex digits of its hash, not by {SafeText.Quote(text.Trim())}."
        );

    public static BlockName? TryParse(string text) =>
        Hex.TryDecode(text.Trim(), out var bytes) && bytes.Length == Groat.Hash.Size ? new(Groat.Hash.Read(bytes))
        : long.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var height) ? new(height)
        : null;

    public bool Names(BlockHeader header) => Height == header.Height || Hash == header.ComputeHash();

    public override string ToString() => Hash?.ToString() ?? $"{Height}";
}
