using Satchel.Wallet;

namespace Satchel.Web;

/// <summary>What stands in the fields of a payment's further options.</summary>
public sealed class TypedOptions
{
    internal Dictionary<PaymentOption, string> Texts { get; } = [];

    internal string Key { get; set; } = "";

    /// <summary>The idempotency key; null for an empty field.</summary>
    internal string? ReadKey() => Key.Length == 0 ? null : Idempotency.Parse(Key.Trim());

    internal PaymentOptions Read() =>
        Texts
            .Where(typed => typed.Value.Trim().Length > 0)
            .SelectMany(typed => Values(typed.Key, typed.Value), (typed, value) => (Option: typed.Key, Value: value))
            .Aggregate(PaymentOptions.None, (options, given) => options.With(given.Option, given.Value));

    private static string[] Values(PaymentOption option, string text) =>
        option.ValueName is null ? [""]
        : option.Repeats ? text.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries)
        : [text.Trim()];
}
