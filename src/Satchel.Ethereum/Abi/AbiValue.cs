using System.Numerics;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.Unicode;

namespace Satchel.Ethereum;

/// <summary>A value that fits its type. <see cref="AbiArguments"/> makes one from text, and <see cref="AbiDecoder"/> from bytes.</summary>
internal sealed class AbiValue
{
    private AbiValue(AbiType type, byte[] bytes, IReadOnlyList<AbiValue> items) => (Type, Bytes, Items) = (type, bytes, items);

    public AbiType Type { get; }

    /// <summary>The word of a number, address or bool; the content, without padding, of bytes or a string.</summary>
    public byte[] Bytes { get; }

    /// <summary>The items of an array or tuple.</summary>
    public IReadOnlyList<AbiValue> Items { get; }

    /// <summary>A fixed-point number is counted in its smallest step.</summary>
    public BigInteger Number => new(Bytes, isUnsigned: !Type.IsSigned, isBigEndian: true);

    public Address Address => EthereumAddress.FromBytes(Bytes.AsSpan(Word.Length - EthereumAddress.Length));

    public bool Flag => Bytes[^1] == 1;

    /// <summary>A string's text, not yet escaped. Null if it is not UTF-8, which no contract is held to.</summary>
    public string? Text => Utf8.IsValid(Bytes) ? Encoding.UTF8.GetString(Bytes) : null;

    private bool HasNames =>
        Type.Members.Count > 0
        && Type.Members.Select(member => member.Name).Where(name => name.Length > 0).Distinct().Count() == Type.Members.Count;

    public AbiValue this[int index] => Items[index];

    public static AbiValue Of(Address address) => new(AbiType.Elementary("address")!, Word.Of(Word.ToNumber(address.ToBytes())), []);

    public static AbiValue Of(bool flag) => new(AbiType.Elementary("bool")!, Word.Of(flag ? 1 : 0), []);

    /// <summary>A <c>uint256</c>.</summary>
    public static AbiValue Of(BigInteger number) => Of(AbiType.Elementary("uint256")!, number);

    public static AbiValue Of(AbiType type, BigInteger number) =>
        type.Kind == AbiKind.Number && number >= type.Least && number <= type.Most ? new(type, Word.Of(number), []) : throw Misfit(type);

    public static AbiValue OfBytes(AbiType type, byte[] bytes) =>
        type.Kind is AbiKind.Bytes or AbiKind.String || (type.Kind == AbiKind.FixedBytes && bytes.Length == type.Size)
            ? new(type, bytes, [])
            : throw Misfit(type);

    public static AbiValue OfItems(AbiType type, IReadOnlyList<AbiValue> items) =>
        type.Kind is AbiKind.Array or AbiKind.Tuple
        && items.Count == (type.Kind == AbiKind.Tuple ? type.Members.Count : type.Length ?? items.Count)
        && items.Index().All(item => item.Item.Type.Name == type.ItemType(item.Index).Name)
            ? new(type, [], items)
            : throw Misfit(type);

    /// <summary>The value on one line. A string is in quotes, so that it cannot pass for further values.</summary>
    public override string ToString() =>
        Type.Kind switch
        {
            AbiKind.Number => AmountText.Format(Number, Type.Decimals),
            AbiKind.Address => Address.Text,
            AbiKind.Bool => Flag ? "true" : "false",
            AbiKind.String => Text is { } text
                ? $"\"{SafeText.Escape(text.Replace("\\", "\\\\").Replace("\"", "\\\""))}\""
                : $"{Hex.Encode0x(Bytes)} (not UTF-8)",
            AbiKind.Array => $"[{string.Join(", ", Items)}]",
            AbiKind.Tuple =>
                $"({string.Join(", ", Items.Zip(Type.Members, (item, at) => at.Name.Length == 0 ? $"{item}" : $"{at.Name}: {item}"))})",
            _ => Hex.Encode0x(Bytes),
        };

    /// <summary>Numbers are decimal strings. A tuple is an object if each member has a name of its own, and else a list.</summary>
    public JsonNode ToJson() =>
        Type.Kind switch
        {
            AbiKind.Bool => Flag,
            AbiKind.String => Text is { } text ? text : new JsonObject { ["notUtf8"] = Hex.Encode0x(Bytes) },
            AbiKind.Tuple when HasNames => new JsonObject(
                Items.Zip(Type.Members, (item, member) => KeyValuePair.Create(member.Name, (JsonNode?)item.ToJson()))
            ),
            AbiKind.Array or AbiKind.Tuple => new JsonArray([.. Items.Select(item => item.ToJson())]),
            _ => ToString(),
        };

    private static SatchelException Misfit(AbiType type) =>
        SatchelException.BadInput("bad-argument", $"The value does not fit the type {SafeText.Clip(type.Name)}.");
}
