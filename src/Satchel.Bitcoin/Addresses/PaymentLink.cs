namespace Satchel.Bitcoin;

/// <summary>A <c>bitcoin:</c> or <c>litecoin:</c> URI (BIP21), or a bare address.</summary>
internal static class PaymentLink
{
    public const int MaxLength = 4096;

    public static Payee Parse(Network network, string text)
    {
        if (text.Length > MaxLength || text.Trim().Split(':', 2) is not [var scheme, var rest])
        {
            return new Payee(Destination.Parse(network, text).Address, null);
        }

        var expected = network.Base.Split('-')[0];
        if (!scheme.Equals(expected, StringComparison.OrdinalIgnoreCase))
        {
            throw Bad($"a link for {network} starts with '{expected}:'. Check the network (-n)");
        }

        var parts = rest.TrimStart('/').Split('?', 2);
        var parameters = parts
            .Skip(1)
            .SelectMany(query => query.Split('&'))
            .Select(pair => pair.Split('=', 2))
            .ToLookup(pair => pair[0].ToLowerInvariant(), pair => Uri.UnescapeDataString(pair[^1]));
        if (parameters.FirstOrDefault(parameter => parameter.Key.StartsWith("req-", StringComparison.Ordinal)) is { } required)
        {
            throw Bad($"it requires {SafeText.Quote(required.Key)}, which Satchel does not know");
        }

        return new Payee(
            Destination.Parse(network, parts[0]).Address,
            parameters["amount"].ToList() switch
            {
                [] => null,
                [var amount] when AmountText.TryScale(amount, network.Coin.Decimals, out var units) => network.Coin.FromUnits(units),
                _ => throw Bad($"it must give its amount once, as a plain decimal in {network.Coin.Symbol}"),
            }
        );
    }

    private static SatchelException Bad(string why) => SatchelException.BadInput("bad-address", $"The payment link cannot be used: {why}.");
}
