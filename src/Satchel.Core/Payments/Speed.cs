namespace Satchel.Core;

/// <summary>How much a payment offers in order to get into a block. Each chain says what that comes to.</summary>
internal enum Speed
{
    Slow,
    Normal,
    Fast,
}

internal static class Speeds
{
    public static PaymentOption Option { get; } =
        new("speed", "slow|normal|fast", "How soon it should confirm; default normal. 'satchel info' shows the fee of each.")
        {
            ConcernsFee = true,
        };

    public static Speed In(PaymentOptions options) =>
        options.Value(Option)?.Trim().ToLowerInvariant() switch
        {
            "slow" => Speed.Slow,
            null or "normal" => Speed.Normal,
            "fast" => Speed.Fast,
            var text => throw SatchelException.BadInput("bad-option", $"--speed takes slow, normal or fast, not {SafeText.Quote(text)}."),
        };

    public static T Pick<T>(this Speed speed, T slow, T normal, T fast) =>
        speed switch
        {
            Speed.Slow => slow,
            Speed.Fast => fast,
            _ => normal,
        };

    /// <summary>The lines of <c>info</c> that give each speed's price.</summary>
    public static IEnumerable<Fact> Facts(Func<Speed, string> price) =>
        Enum.GetValues<Speed>().Select(speed => new Fact($"{speed}", price(speed)));
}
