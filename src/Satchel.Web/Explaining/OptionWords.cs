namespace Satchel.Web;

/// <summary>A refusal names the command's option that would mend it. On a page, that option is a control with a label.</summary>
internal static class OptionWords
{
    private static readonly (string Option, string Control)[] Words =
    [
        ("Name a kind with --as", "Choose a kind under “Read as”"),
        ("Leave out --as to have it", "Set “Read as” to Anything to have it"),
        ("add --show-secrets", "use the command: satchel explain --show-secrets"),
        ("Leave out -n, or give -n ", "Choose the network "),
        ("Give -n ", "Choose the network "),
        ("Use --scheme ", "Choose the scheme "),
        ("with --prevout", "under “Spent outputs”"),
        ("--prevout", "“Spent outputs”"),
    ];

    public static string? Relabel(string? refusal) =>
        Words.Aggregate(refusal, (text, pair) => text?.Replace(pair.Option, pair.Control, StringComparison.Ordinal));
}
