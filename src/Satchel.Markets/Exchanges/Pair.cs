namespace Satchel.Markets;

/// <summary>A market, by the usual names of its assets: <paramref name="Base"/> is priced in <paramref name="Quote"/>.</summary>
internal sealed record Pair(string Base, string Quote)
{
    private const int MaxNameLength = 32;

    /// <summary>Whether both names could be an exchange's. Others never reach a URL.</summary>
    public bool IsWellFormed => IsName(Base) && IsName(Quote);

    /// <summary>Reads <c>XLM/BTC</c> in any case, also with a hyphen or an underscore. <c>XLMBTC</c> is refused: it splits in several ways.</summary>
    public static Pair Parse(string text) =>
        text.Length <= 4 * MaxNameLength
        && text.ToUpperInvariant().Split(['/', '-', '_'], StringSplitOptions.TrimEntries) is [var first, var second]
        && new Pair(first, second) is { IsWellFormed: true } pair
            ? pair
            : throw SatchelException.BadInput(
                "bad-pair",
                $"Cannot read {SafeText.Quote(text)} as a market. Write two assets, as in XLM/BTC."
            );

    public override string ToString() => $"{Base}/{Quote}";

    private static bool IsName(string name) => name.Length is > 0 and <= MaxNameLength && name.All(char.IsLetterOrDigit);
}
