using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;

namespace Satchel.Ethereum.Tests;

/// <summary>Typed data of every shape: all plain types at their edges, nested structs, and arrays of any of them.</summary>
internal sealed class RandomTypedData(int seed)
{
    private static readonly string[] Texts = ["", "Hello", "héllo 世界 🙂", "0x1234", "a\n\"b\""];

    private readonly Random _random = new(seed);
    private readonly JsonObject _types = [];

    public JsonObject Create()
    {
        var primary = NewStruct(0);
        var domain = new JsonObject { ["chainId"] = 1 };
        foreach (
            var (name, type) in new[] { ("salt", "bytes32"), ("name", "string"), ("verifyingContract", "address"), ("version", "string") }
        )
        {
            if (_random.Next(2) == 0)
            {
                domain[name] = Value(type);
            }
        }

        return new JsonObject
        {
            ["primaryType"] = primary,
            ["domain"] = domain,
            ["message"] = Value(primary),
            ["types"] = _types,
        };
    }

    private string NewStruct(int depth)
    {
        var (name, members) = ($"{"aBz_"[_random.Next(4)]}Part{_types.Count}", new JsonArray());
        _types[name] = members;
        for (var count = _random.Next(1, 6); count > 0; count--)
        {
            members.Add(new JsonObject { ["name"] = $"m{count}", ["type"] = NewType(depth) });
        }

        return name;
    }

    private string NewType(int depth) =>
        _random.Next(depth < 3 ? 11 : 7) switch
        {
            0 => "bool",
            1 => "address",
            2 => "string",
            3 => "bytes",
            4 => $"bytes{_random.Next(1, 33)}",
            5 => $"uint{8 * _random.Next(1, 33)}",
            6 => $"int{8 * _random.Next(1, 33)}",
            7 => NewType(depth + 1) + "[]",
            8 => NewType(depth + 1) + $"[{_random.Next(1, 4)}]",
            _ => NewStruct(depth + 1),
        };

    private JsonNode Value(string type)
    {
        if (type.EndsWith(']'))
        {
            var length = type[^2] == '[' ? _random.Next(3) : type[^2] - '0';
            return new JsonArray([.. Enumerable.Range(0, length).Select(_ => Value(type[..type.LastIndexOf('[')]))]);
        }

        if (_types[type] is JsonArray members)
        {
            return new JsonObject(
                members.Reverse().Select(member => KeyValuePair.Create((string)member!["name"]!, (JsonNode?)Value((string)member["type"]!)))
            );
        }

        var size = int.Parse("0" + string.Concat(type.Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture);
        return type switch
        {
            "bool" => (JsonNode)(_random.Next(2) == 0),
            "string" => Texts[_random.Next(Texts.Length)],
            ['u' or 'i', ..] => Integer(size, signed: type[0] == 'i'),
            _ => "0x"
                + Convert.ToHexStringLower(
                    Bytes(
                        type == "address" ? 20
                        : type == "bytes" ? _random.Next(70)
                        : size
                    )
                ),
        };
    }

    private JsonNode Integer(int bits, bool signed)
    {
        var least = signed ? -(BigInteger.One << (bits - 1)) : 0;
        return _random.Next(5) switch
        {
            0 => (JsonNode)$"{least}",
            1 => $"{least + (BigInteger.One << bits) - 1}",
            2 => _random.Next(signed ? -128 : 0, 128),
            3 when !signed => "0x" + Convert.ToHexString(Bytes(bits / 8)),
            _ => $"{new BigInteger(Bytes(bits / 8), isUnsigned: !signed)}",
        };
    }

    private byte[] Bytes(int length)
    {
        var bytes = new byte[length];
        _random.NextBytes(bytes);
        return bytes;
    }
}
