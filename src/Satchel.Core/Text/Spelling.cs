namespace Satchel.Core;

/// <summary>Finds what a mistyped name was probably meant to be.</summary>
internal static class Spelling
{
    /// <summary>The nearest candidate within two typing slips, or null.</summary>
    public static string? Nearest(string typed, IEnumerable<string> candidates) =>
        typed.Length > 64
            ? null
            : candidates
                .Select(name => (name, distance: Distance(typed, name)))
                .Where(c => c.distance <= 2)
                .OrderBy(c => c.distance)
                .Select(c => c.name)
                .FirstOrDefault();

    /// <summary>" Did you mean 'x'?", or nothing.</summary>
    public static string Hint(string typed, IEnumerable<string> candidates) =>
        Nearest(typed, candidates) is { } name ? $" Did you mean '{name}'?" : "";

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours (optimal string alignment).</summary>
    public static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    cost[i, j] = i + j;
                    continue;
                }

                cost[i, j] = Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
