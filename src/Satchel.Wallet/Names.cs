namespace Satchel.Wallet;

/// <summary>Names that users give to things. They become file names, so they are the same on every file system.</summary>
internal static class Names
{
    public const int MaxLength = 40;

    /// <summary>The name in lower case, or an error. <paramref name="what"/> is "wallet", "network" and so on.</summary>
    public static string Check(string name, string what) =>
        name.Length is > 0 and <= MaxLength
        && char.IsAsciiLetterOrDigit(name[0])
        && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')
            ? name.ToLowerInvariant()
            : throw SatchelException.BadInput(
                "bad-name",
                $"{SafeText.Quote(name)} cannot name a {what}. Use up to {MaxLength} letters a-z, digits, - and _, starting with a letter or digit."
            );
}
