using System.Globalization;
using System.Numerics;

namespace Satchel.Ethereum;

internal enum AbiKind
{
    /// <summary><c>uintN</c> and <c>intN</c>, and their fixed-point forms <c>ufixedNxD</c> and <c>fixedNxD</c>.</summary>
    Number,
    Address,
    Bool,

    /// <summary><c>bytesN</c>, and <c>function</c>: an address and a selector.</summary>
    FixedBytes,
    Bytes,
    String,
    Array,
    Tuple,
}

/// <summary>A member of a tuple or of a list of parameters. Its name may be empty; only an event's can be indexed.</summary>
internal sealed record AbiParameter(string Name, AbiType Type, bool Indexed = false);

/// <summary>A type of Solidity's Contract ABI Specification. Every type takes at least one word, so a count is bounded by its data.</summary>
internal sealed class AbiType
{
    public const int MaxDepth = 32;

    /// <summary>The longest encoding that is written or read.</summary>
    public const int MaxBytes = 4 * 1024 * 1024;

    private AbiType(AbiKind kind, string name) => (Kind, Name) = (kind, name);

    public AbiKind Kind { get; }

    /// <summary>The canonical name, as it is hashed into a selector: <c>(uint256,bytes)[]</c>.</summary>
    public string Name { get; }

    /// <summary>The bits of a number, or the bytes of <c>bytesN</c>.</summary>
    public int Size { get; private init; }

    public bool IsSigned { get; private init; }

    /// <summary>The decimals of a fixed-point number; 0 for an integer.</summary>
    public int Decimals { get; private init; }

    public AbiType? Element { get; private init; }

    /// <summary>An array's fixed length; null if it has none.</summary>
    public int? Length { get; private init; }

    public IReadOnlyList<AbiParameter> Members { get; private init; } = [];

    /// <summary>Whether a value is stored behind the others, with an offset in its place.</summary>
    public bool IsDynamic { get; private init; }

    /// <summary>The bytes that it takes in its place in a tuple or array.</summary>
    public int HeadSize { get; private init; } = Word.Length;

    public BigInteger Least => IsSigned ? -(BigInteger.One << (Size - 1)) : 0;

    public BigInteger Most => (BigInteger.One << (IsSigned ? Size - 1 : Size)) - 1;

    private int Depth { get; init; }

    /// <summary>Reads a type such as <c>uint</c>, <c>bytes32[2]</c> or <c>(address to, uint256 value)[]</c>.</summary>
    public static AbiType Parse(string text) => AbiSignature.ParseType(text);

    /// <summary>Null unless the name is that of a type without parts.</summary>
    public static AbiType? Elementary(string name) =>
        name switch
        {
            "address" => new(AbiKind.Address, name),
            "bool" => new(AbiKind.Bool, name),
            "string" => new(AbiKind.String, name) { IsDynamic = true },
            "bytes" => new(AbiKind.Bytes, name) { IsDynamic = true },
            "function" => new(AbiKind.FixedBytes, name) { Size = 24 },
            "byte" => Elementary("bytes1"),
            "uint" or "int" => Elementary(name + "256"),
            "ufixed" or "fixed" => Elementary(name + "128x18"),
            _ => (
                name.TrimEnd("0123456789x".ToCharArray()) is var stem
                    ? (stem, name[stem.Length..].Split('x').Select(Count).ToArray())
                    : default
            ) switch
            {
                ("bytes", [>= 1 and <= 32 and var size]) => new(AbiKind.FixedBytes, name) { Size = size },
                ("uint" or "int", [var bits]) => Number(name, bits, 0),
                ("ufixed" or "fixed", [var bits, >= 1 and <= 80 and var decimals]) => Number(name, bits, decimals),
                _ => null,
            },
        };

    /// <summary>A tuple, or a list of parameters. Only the latter may be empty.</summary>
    public static AbiType Tuple(IReadOnlyList<AbiParameter> members)
    {
        var types = members.Select(member => member.Type).ToList();
        var dynamic = types.Exists(type => type.IsDynamic);
        var size = Bounded(types.Sum(type => (long)type.HeadSize));
        return new(AbiKind.Tuple, $"({string.Join(',', types)})")
        {
            Members = members,
            IsDynamic = dynamic,
            HeadSize = dynamic ? Word.Length : size,
            Depth = types.Select(Around).DefaultIfEmpty().Max(),
        };
    }

    /// <summary>A count written as the compiler writes it; -1 for anything else.</summary>
    public static int Count(string digits) =>
        digits is not ['0', _, ..] && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var count) ? count : -1;

    public AbiType ArrayOf(int? length)
    {
        var size = length is <= 0 ? throw Bad("An array's length is a whole number above zero.") : Bounded((length ?? 1L) * HeadSize);
        var dynamic = length is null || IsDynamic;
        return new(AbiKind.Array, $"{Name}[{length}]")
        {
            Element = this,
            Length = length,
            IsDynamic = dynamic,
            HeadSize = dynamic ? Word.Length : size,
            Depth = Around(this),
        };
    }

    /// <summary>The type of an array's or tuple's item.</summary>
    public AbiType ItemType(int index) => Element ?? Members[index].Type;

    /// <summary>What an item is called, given what its array or tuple is called: <c>orders[2].price</c>.</summary>
    public string ItemPath(string path, int index) =>
        Kind == AbiKind.Array || Members[index].Name.Length == 0 ? $"{path}[{index}]"
        : path.Length == 0 ? Members[index].Name
        : $"{path}.{Members[index].Name}";

    public override string ToString() => Name;

    private static AbiType? Number(string name, int bits, int decimals) =>
        bits is >= 8 and <= 256 && bits % 8 == 0
            ? new(AbiKind.Number, name)
            {
                Size = bits,
                IsSigned = name[0] != 'u',
                Decimals = decimals,
            }
            : null;

    private static int Around(AbiType part) =>
        part.HeadSize == 0 ? throw Bad("A tuple needs at least one member.")
        : part.Depth < MaxDepth ? part.Depth + 1
        : throw Bad($"Arrays and tuples nest at most {MaxDepth} deep.");

    private static int Bounded(long size) => size <= MaxBytes ? (int)size : throw Bad($"A type may take at most {MaxBytes:N0} bytes.");

    private static SatchelException Bad(string message) => SatchelException.BadInput("bad-signature", message);
}
