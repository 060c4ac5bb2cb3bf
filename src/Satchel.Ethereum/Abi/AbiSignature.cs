namespace Satchel.Ethereum;

/// <summary>Reads signatures as Solidity and ethers write them, and as cast does: <c>balanceOf(address)(uint256)</c>.</summary>
internal sealed class AbiSignature
{
    public const int MaxLength = 16 * 1024;
    public const int MaxName = 256;

    private static readonly string[] CommonTypes = ["address", "bool", "string", "bytes", "bytes32", "uint256", "int256"];

    private readonly string _text;
    private readonly TextCursor _cursor;

    private AbiSignature(string text)
    {
        _text =
            text.Length <= MaxLength
                ? text
                : throw SatchelException.BadInput("input-too-large", $"A signature has at most {MaxLength:N0} characters.");
        _cursor = new TextCursor(text);
    }

    public static AbiEntry Parse(string text, EntryKind kind) => new AbiSignature(text).Whole(parser => parser.Entry(kind));

    public static AbiType ParseType(string text) => new AbiSignature(text).Whole(parser => parser.Type(0));

    /// <summary>A list of parameters, with or without its brackets: <c>(uint256,bool)</c> and <c>uint256,bool</c> are the same.</summary>
    public static AbiType ParseList(string text) =>
        new AbiSignature(text).Whole(parser =>
        {
            List<AbiParameter> members = [];
            do
            {
                members.Add(parser.Parameter(0, isEvent: false));
            } while (parser._cursor.Skip(','));

            return members is [{ Name: "", Type.Kind: AbiKind.Tuple } only] ? only.Type : AbiType.Tuple(members);
        });

    /// <summary>The arrays of a type that a suffix such as <c>[2][]</c> asks for.</summary>
    public static AbiType WithSuffix(AbiType type, string suffix) => new AbiSignature(suffix).Whole(parser => parser.Arrays(type));

    public static bool IsName(string text) => text.Length is > 0 and <= MaxName && !char.IsAsciiDigit(text[0]) && text.All(IsNamePart);

    private static bool IsNamePart(char c) => char.IsAsciiLetterOrDigit(c) || c is '_' or '$';

    private T Whole<T>(Func<AbiSignature, T> read)
    {
        var result = read(this);
        _cursor.Skip(';');
        return _cursor.AtEnd ? result : throw Expected("nothing more");
    }

    private AbiEntry Entry(EntryKind kind)
    {
        var name = Name() ?? throw Expected("a name, as in transfer(address,uint256),");
        (kind, name) = (name, _cursor.Next) switch
        {
            ("constructor", '(') => (EntryKind.Constructor, name),
            (_, '(') => (kind, name),
            ("function", _) => (EntryKind.Function, Name()),
            ("event", _) => (EntryKind.Event, Name()),
            ("error", _) => (EntryKind.Error, Name()),
            _ => throw Expected("'('"),
        };
        var entry = new AbiEntry(kind, name ?? throw Expected("a name"), List(0, isEvent: kind == EntryKind.Event));
        while (Name() is { } word)
        {
            entry = word switch
            {
                "view" or "pure" or "constant" => entry with { Mutability = Mutability.View },
                "payable" => entry with { Mutability = Mutability.Payable },
                "nonpayable" => entry with { Mutability = Mutability.NonPayable },
                "anonymous" when kind == EntryKind.Event => entry with { IsAnonymous = true },
                "returns" when kind == EntryKind.Function && entry.Outputs is null => entry with { Outputs = List(0) },
                "external" or "public" or "virtual" or "override" => entry,
                _ => throw Bad($"{SafeText.Quote(word)} has no meaning after the parameters"),
            };
        }

        return _cursor.Next == '(' && kind == EntryKind.Function && entry.Outputs is null ? entry with { Outputs = List(0) } : entry;
    }

    private AbiType List(int depth, bool isEvent = false)
    {
        if (depth > AbiType.MaxDepth || !_cursor.Skip('('))
        {
            throw depth > AbiType.MaxDepth ? Bad($"tuples nest at most {AbiType.MaxDepth} deep") : Expected("'('");
        }

        List<AbiParameter> members = [];
        while (!_cursor.Skip(')'))
        {
            members.Add(members.Count == 0 || _cursor.Skip(',') ? Parameter(depth + 1, isEvent) : throw Expected("',' or ')'"));
        }

        return AbiType.Tuple(members);
    }

    private AbiParameter Parameter(int depth, bool isEvent)
    {
        var type = Type(depth);
        var word = Name();
        var indexed = word == "indexed";
        if (indexed && !isEvent)
        {
            throw Bad("only an event's own parameters can be indexed");
        }

        var name = indexed || word is "memory" or "calldata" ? Name() : word;

        // A forgotten comma would otherwise turn a parameter into a name, and so call another function.
        return name is not null && AbiType.Elementary(name) is not null
            ? throw Bad($"a comma is missing before '{name}'")
            : new AbiParameter(name ?? "", type, indexed);
    }

    private AbiType Type(int depth)
    {
        var name = _cursor.Next == '(' ? "tuple" : Name() ?? throw Expected("a type");
        if (name == "address" && _cursor.Position is var after && Name() != "payable")
        {
            _cursor.Position = after;
        }

        return Arrays(
            name == "tuple"
                ? List(depth)
                : AbiType.Elementary(name)
                    ?? throw Bad(
                        $"{SafeText.Quote(name)} is not an ABI type",
                        Spelling.Hint(name, CommonTypes) is { Length: > 0 } hint
                            ? hint
                            : " A contract is an address, an enum a uint8, and a struct (its,members)."
                    )
        );
    }

    private AbiType Arrays(AbiType type)
    {
        while (_cursor.Skip('['))
        {
            var digits = _cursor.Take(char.IsAsciiDigit);
            type = _cursor.Skip(']') ? type.ArrayOf(digits.Length == 0 ? null : AbiType.Count(digits)) : throw Expected("']'");
        }

        return type;
    }

    private string? Name() =>
        _cursor.Take(IsNamePart) switch
        {
            "" => null,
            var word => IsName(word) ? word : throw Bad($"{SafeText.Quote(word)} is neither a name nor a type"),
        };

    private SatchelException Expected(string what) => Bad($"{what} was expected {_cursor.Place}");

    private SatchelException Bad(string why, string advice = "") =>
        SatchelException.BadInput("bad-signature", $"Cannot read {SafeText.Quote(_text)}: {why}.{advice}");
}
