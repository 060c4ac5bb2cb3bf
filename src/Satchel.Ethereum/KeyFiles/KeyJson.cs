using System.Globalization;
using System.Text.Json;

namespace Satchel.Ethereum;

/// <summary>An object in a JSON key file. Names match in any case, since wallets wrote both <c>crypto</c> and <c>Crypto</c>.</summary>
/// <param name="element">The object.</param>
/// <param name="what">What the file is, for errors: "keystore".</param>
internal sealed class KeyJson(JsonElement element, string what)
{
    /// <summary>Null unless the file is one JSON object.</summary>
    public static KeyJson? Parse(KeyFile file, string what)
    {
        try
        {
            return file.Text is ['{', ..] && JsonElement.Parse(file.Text, new() { AllowTrailingCommas = true }) is var root && IsText(root)
                ? new KeyJson(root, what)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    public bool Has(string name) => Matches(name).Count > 0;

    public KeyJson Object(string name) =>
        Member(name) is { ValueKind: JsonValueKind.Object } member ? new(member, what) : throw Damaged($"'{name}' is not an object");

    public string Text(string name) =>
        Member(name) is { ValueKind: JsonValueKind.String } member ? member.GetString()!.Trim() : throw Damaged($"'{name}' is not text");

    public byte[] Bytes(string name) => Hex.TryDecode(Text(name), out var bytes) ? bytes : throw Damaged($"'{name}' is not hex");

    public byte[] Bytes(string name, int length) =>
        Bytes(name) is var bytes && bytes.Length == length ? bytes : throw Damaged($"'{name}' must have {2 * length} hex digits");

    /// <summary>A whole number above zero, which some wallets put in quotes.</summary>
    public long Number(string name) =>
        long.TryParse(Member(name).ToString(), CultureInfo.InvariantCulture, out var number) && number > 0
            ? number
            : throw Damaged($"'{name}' is not a whole number above zero");

    public SatchelException Damaged(string why) =>
        SatchelException.BadInput("bad-key", $"This looks like an Ethereum {what}, but {why}. Copy it again from its source.");

    // JSON lets an escape name half a surrogate pair, which no string can be read from.
    private static bool IsText(JsonElement value)
    {
        try
        {
            return value.ValueKind switch
            {
                JsonValueKind.Object => value.EnumerateObject().All(member => member.Name is not null && IsText(member.Value)),
                JsonValueKind.String => value.GetString() is not null,
                _ => true,
            };
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    private List<JsonElement> Matches(string name) =>
        [
            .. element
                .EnumerateObject()
                .Where(member =>
                    member.Name.Equals(name, StringComparison.OrdinalIgnoreCase) && member.Value.ValueKind != JsonValueKind.Null
                )
                .Select(member => member.Value),
        ];

    private JsonElement Member(string name) =>
        Matches(name) switch
        {
            [] => throw Damaged($"'{name}' is missing"),
            [var first, .. var others] => others.TrueForAll(other => other.GetRawText() == first.GetRawText())
                ? first
                : throw Damaged($"'{name}' is there twice, with different values"),
        };
}
