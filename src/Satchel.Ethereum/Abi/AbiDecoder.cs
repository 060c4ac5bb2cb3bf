using System.Collections;
using System.Numerics;

namespace Satchel.Ethereum;

/// <summary>
/// Reads the encoding of the Contract ABI Specification, strictly: padding must be clean, and no byte may belong to two values, so a
/// result is never larger than its input. Bytes that no value uses are allowed, as contracts allow them.
/// </summary>
/// <remarks>Nethereum.ABI is not used because its decoders report no byte ranges, and build their results by reflection.</remarks>
internal sealed class AbiDecoder
{
    private const string Unused = "No value takes these bytes.";

    private readonly ReadOnlyMemory<byte> _data;
    private readonly BitArray _taken;
    private readonly List<Field>? _fields;

    private AbiDecoder(ReadOnlyMemory<byte> data, List<Field>? fields)
    {
        _data =
            data.Length <= AbiType.MaxBytes
                ? data
                : throw SatchelException.BadInput("input-too-large", $"The data is larger than the limit of {AbiType.MaxBytes:N0} bytes.");
        (_taken, _fields) = (new BitArray(data.Length), fields);
    }

    /// <summary>Reads a list of parameters (a tuple), or one word as an elementary type. It fails with <c>bad-abi-data</c>.</summary>
    public static AbiValue Decode(AbiType type, ReadOnlyMemory<byte> data) => new AbiDecoder(data, null).Read(type, 0, "");

    /// <summary>The value, and fields that cover every byte once and in order.</summary>
    public static (AbiValue Value, List<Field> Fields) Explain(AbiType type, ReadOnlyMemory<byte> data)
    {
        List<Field> used = [],
            fields = [];
        var value = new AbiDecoder(data, used).Read(type, 0, "");
        var next = 0;
        foreach (var field in used.OrderBy(field => field.Offset).Append(new Field("", "", data.Length, 0)))
        {
            if (field.Offset > next)
            {
                fields.Add(new("unused", Hex.Encode0x(data.Span[next..field.Offset]), next, field.Offset - next, Unused));
            }

            fields.Add(field);
            next = field.Offset + field.Length;
        }

        return (value, fields[..^1]);
    }

    public static bool IsUnused(Field field) => field.Note == Unused;

    private static SatchelException Bad(string path, AbiType type, string why) =>
        SatchelException.BadInput(
            "bad-abi-data",
            $"The data does not hold {SafeText.Clip($"{type} {path}".TrimEnd(), 120)}: {why}. Check the types."
        );

    private AbiValue Read(AbiType type, int at, string path)
    {
        switch (type.Kind)
        {
            case AbiKind.Tuple:
                return ReadItems(type, type.Members.Count, at, path);
            case AbiKind.Array when type.Length is { } length:
                return ReadItems(type, length, at, path);
            case AbiKind.Array:
                var count = ReadSize(
                    type,
                    at,
                    path,
                    "length",
                    (_data.Length - at - Word.Length) / type.Element!.HeadSize,
                    "How many items follow."
                );
                return ReadItems(type, count, at + Word.Length, path);
            case AbiKind.Bytes or AbiKind.String:
                var size = ReadSize(type, at, path, "length", _data.Length - at - Word.Length, "How many bytes follow.");
                return ReadBytes(type, size, at + Word.Length, path);
            case AbiKind.FixedBytes:
                return ReadBytes(type, type.Size, at, path);
            default:
                var value = ReadWord(type, Take(type, at, Word.Length, path), path);
                _fields?.Add(new(path, $"{value}", at, Word.Length, type.Name));
                return value;
        }
    }

    private static AbiValue ReadWord(AbiType type, ReadOnlySpan<byte> word, string path)
    {
        var number = new BigInteger(word, isUnsigned: !type.IsSigned, isBigEndian: true);
        return type.Kind switch
        {
            AbiKind.Bool when number <= 1 => AbiValue.Of(number.IsOne),
            AbiKind.Address when number.GetBitLength() <= 160 => AbiValue.Of(new Address(Hex.Encode0x(word[^EthereumAddress.Length..]))),
            AbiKind.Number when number >= type.Least && number <= type.Most => AbiValue.Of(type, number),
            _ => throw Bad(path, type, $"the word {Hex.Encode0x(word)} is out of its range"),
        };
    }

    private AbiValue ReadItems(AbiType type, int count, int start, string path)
    {
        List<AbiValue> items = [];
        for (var at = start; items.Count < count; at += items[^1].Type.HeadSize)
        {
            var (item, name) = (type.ItemType(items.Count), type.ItemPath(path, items.Count));
            var place = item.IsDynamic
                ? start
                    + ReadSize(
                        item,
                        at,
                        name,
                        "offset",
                        _data.Length - start,
                        "Where the value starts, counted from the start of its list."
                    )
                : at;
            items.Add(Read(item, place, name));
        }

        return AbiValue.OfItems(type, items);
    }

    private AbiValue ReadBytes(AbiType type, int size, int at, string path)
    {
        var padded = Take(type, at, AbiEncoder.PaddedLength(size), path);
        var value = padded[size..].ContainsAnyExcept((byte)0)
            ? throw Bad(path, type, "its padding is not zero")
            : AbiValue.OfBytes(type, padded[..size].ToArray());
        _fields?.Add(new(path, $"{value}", at, padded.Length, padded.Length == size ? type.Name : $"{type}, padded with zeros"));
        return value;
    }

    private int ReadSize(AbiType type, int at, string path, string what, int most, string note)
    {
        var number = Word.ToNumber(Take(type, at, Word.Length, path));
        _fields?.Add(new($"{path} {what}", $"{number}", at, Word.Length, note));
        return number <= most ? (int)number : throw Bad(path, type, $"its {what}, {number}, reaches past the end");
    }

    private ReadOnlySpan<byte> Take(AbiType type, int at, int length, string path)
    {
        if (length > _data.Length - at)
        {
            throw Bad(path, type, $"it ends after {_data.Length} bytes, and {at + length} are needed");
        }

        for (var index = at; index < at + length; index++)
        {
            _taken[index] = !_taken[index] ? true : throw Bad(path, type, $"byte {index} already belongs to another value");
        }

        return _data.Span.Slice(at, length);
    }
}
