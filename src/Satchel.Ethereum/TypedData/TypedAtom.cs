using System.Text.Json;
using System.Text.RegularExpressions;

namespace Satchel.Ethereum;

/// <summary>A value of an EIP-712 message that is neither struct nor array. <paramref name="Place"/> is like <c>message.to.name</c>.</summary>
internal sealed partial record TypedAtom(string Place, AbiValue Value)
{
    /// <summary>The word that is hashed.</summary>
    public byte[] Encoded => Value.Type.IsDynamic ? Keccak.Hash(Value.Bytes) : Value.Encode();

    public string Text => $"{Value}";

    /// <summary>EIP-712 has the ABI's plain types, without its aliases, fixed-point numbers and functions.</summary>
    public static bool IsType(string type) => type != "function" && AbiType.Elementary(type) is { Decimals: 0 } plain && plain.Name == type;

    /// <summary>Nothing is coerced: wallets differ on what "false", 1e18 or hex without 0x would mean, so such a value has no one hash.</summary>
    public static TypedAtom Read(string typeName, JsonElement json, string place)
    {
        var type = AbiType.Elementary(typeName)!;
        var isText = json.ValueKind == JsonValueKind.String;
        var text = isText ? json.GetString()! : json.GetRawText();
        var problem = type.Kind switch
        {
            AbiKind.Bool => json.ValueKind is JsonValueKind.True or JsonValueKind.False ? null : "must be true or false, without quotes",
            AbiKind.Number => WholeNumber().IsMatch(text) ? null : "must be a whole number, in decimal digits or 0x hex",
            _ when !isText => $"is of type {type}, and must be text in quotes",
            AbiKind.Bytes or AbiKind.FixedBytes when text is not ['0', 'x' or 'X', ..] => "must be 0x and hex digits",
            _ => null,
        };
        if (problem is not null)
        {
            throw TypedMessage.Bad(place, problem);
        }

        try
        {
            return new TypedAtom(place, AbiScalar.Parse(type, text));
        }
        catch (SatchelException error)
        {
            throw TypedMessage.Bad(place, $"is wrong. {error.Message.TrimEnd('.')}");
        }
    }

    [GeneratedRegex(@"^(-?[0-9]+|0[xX][0-9a-fA-F]+)\z")]
    private static partial Regex WholeNumber();
}
