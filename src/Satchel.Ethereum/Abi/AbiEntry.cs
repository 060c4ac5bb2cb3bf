using System.Text;

namespace Satchel.Ethereum;

internal enum EntryKind
{
    Function,
    Constructor,
    Event,
    Error,
}

/// <summary>What a function may do. A bare signature does not say, nor does an ABI from before Solidity 0.4.</summary>
internal enum Mutability
{
    Unknown,

    /// <summary><c>view</c>, <c>pure</c> or <c>constant</c>.</summary>
    View,
    NonPayable,
    Payable,
}

/// <summary>A function, constructor, event or error. <paramref name="Inputs"/> is a tuple of its parameters.</summary>
internal sealed record AbiEntry(EntryKind Kind, string Name, AbiType Inputs)
{
    public const int SelectorLength = 4;

    /// <summary>A tuple of what a function returns; null if that is not known.</summary>
    public AbiType? Outputs { get; init; }

    public Mutability Mutability { get; init; }

    /// <summary>Whether an event leaves its <see cref="Topic"/> out of its logs.</summary>
    public bool IsAnonymous { get; init; }

    /// <summary>The canonical form: <c>transfer(address,uint256)</c>.</summary>
    public string Signature => Name + Inputs.Name;

    /// <summary>The hash of the signature, which is an event's first topic.</summary>
    public byte[] Topic => Keccak.Hash(Encoding.UTF8.GetBytes(Signature));

    /// <summary>What a call or an error starts with. A constructor has none.</summary>
    public byte[] Selector => Kind == EntryKind.Constructor ? [] : Topic[..SelectorLength];

    /// <summary>Reads Solidity's form or cast's. <paramref name="kind"/> applies unless the text starts with a keyword.</summary>
    public static AbiEntry Parse(string text, EntryKind kind = EntryKind.Function) => AbiSignature.Parse(text, kind);

    /// <summary>A list of parameters with no selector before it, such as what a function returns.</summary>
    public static AbiEntry Bare(AbiType list) => new(EntryKind.Constructor, "", list);

    public bool Matches(ReadOnlySpan<byte> data) => data.StartsWith(Selector);

    /// <summary>The selector and the arguments.</summary>
    public byte[] Encode(params IReadOnlyList<AbiValue> arguments) => [.. Selector, .. AbiValue.OfItems(Inputs, arguments).Encode()];

    /// <summary>The arguments of a call or error, as a tuple.</summary>
    public AbiValue Decode(ReadOnlyMemory<byte> data) => AbiDecoder.Decode(Inputs, AfterSelector(data));

    /// <summary>The arguments, and fields that cover all of the data.</summary>
    public (AbiValue Arguments, List<Field> Fields) Explain(ReadOnlyMemory<byte> data)
    {
        var (arguments, fields) = AbiDecoder.Explain(Inputs, AfterSelector(data));
        var selector = new Field(
            "selector",
            Hex.Encode0x(Selector),
            0,
            SelectorLength,
            $"The start of the Keccak-256 hash of {Signature}."
        );
        return (arguments, Kind == EntryKind.Constructor ? fields : [selector, .. fields.Select(field => field.Shifted(SelectorLength))]);
    }

    public override string ToString() => Signature;

    private ReadOnlyMemory<byte> AfterSelector(ReadOnlyMemory<byte> data) =>
        Matches(data.Span)
            ? data[Selector.Length..]
            : throw SatchelException.BadInput(
                "bad-abi-data",
                $"The data does not start with {Hex.Encode0x(Selector)}, the selector of {SafeText.Clip(Signature)}."
            );
}
