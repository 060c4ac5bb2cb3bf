namespace Satchel.Keys;

/// <summary>
/// What normalisation needs from the Unicode Character Database, version 17, as <c>generate-normalization.mjs</c> wrote it.
/// Hangul syllables are not in it: they follow from arithmetic.
/// </summary>
internal static class NormalizationTable
{
    private const int FormatVersion = 1;

    private static readonly Dictionary<int, int[]> Decompositions;
    private static readonly Dictionary<int, int[]> Ranks;
    private static readonly Dictionary<(int, int), int> Compositions;

    static NormalizationTable()
    {
        using var reader = new BinaryReader(typeof(NormalizationTable).Assembly.GetManifestResourceStream("normalization.bin")!);
        if (reader.Read7BitEncodedInt() is not FormatVersion and var version)
        {
            throw SatchelException.NewerFormat("The built-in Unicode table", version, FormatVersion);
        }

        Decompositions = ReadSection(reader);
        Ranks = ReadSection(reader);
        Compositions = ReadSection(reader).ToDictionary(row => (row.Value[0], row.Value[1]), row => row.Key);
    }

    /// <summary>The full compatibility decomposition; null if the code point stands for itself.</summary>
    public static int[]? DecompositionOf(int point) => Decompositions.GetValueOrDefault(point);

    /// <summary>Zero for a starter; otherwise a number that sorts as the canonical combining class does.</summary>
    public static int RankOf(int point) => Ranks.TryGetValue(point, out var rank) ? rank[0] : 0;

    public static int? CompositeOf(int first, int second) => Compositions.TryGetValue((first, second), out var point) ? point : null;

    // A count of rows; then, for each, the distance from the last code point, a count of values, and the values.
    private static Dictionary<int, int[]> ReadSection(BinaryReader reader)
    {
        var count = reader.Read7BitEncodedInt();
        var rows = new Dictionary<int, int[]>(count);
        for (var point = 0; rows.Count < count;)
        {
            point += reader.Read7BitEncodedInt();
            var values = rows[point] = new int[reader.Read7BitEncodedInt()];
            for (var i = 0; i < values.Length; i++)
            {
                values[i] = reader.Read7BitEncodedInt();
            }
        }

        return rows;
    }
}
