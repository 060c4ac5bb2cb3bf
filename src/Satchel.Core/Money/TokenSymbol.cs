namespace Satchel.Core;

/// <summary>A token's symbol is written by whoever made the token, and is shown right after an amount.</summary>
internal static class TokenSymbol
{
    public const int MaxLength = 20;

    /// <summary>
    /// One short word of ASCII, so that no look-alike letter or stray digit group passes for something else. One that claims to be
    /// the network's own coin is marked: <c>token:ETH</c>.
    /// </summary>
    public static string Tame(string? claimed, Asset coin)
    {
        var text = claimed?.Trim() ?? "";
        var symbol = string.Concat(
            text.Take(MaxLength)
                .Select(c =>
                    char.IsAsciiLetterOrDigit(c) || "._-+$".Contains(c) ? c
                    : c == ' ' ? '_'
                    : '?'
                )
        );
        var letters = string.Concat(symbol.Where(char.IsAsciiLetterOrDigit));
        var posesAsCoin = coin
            .Denominations.Select(unit => unit.Name)
            .Append(coin.Symbol)
            .Contains(letters, StringComparer.OrdinalIgnoreCase);
        return symbol.Length == 0 ? "TOKEN"
            : posesAsCoin || !symbol.Any(char.IsAsciiLetter) ? "token:" + symbol
            : symbol;
    }
}
