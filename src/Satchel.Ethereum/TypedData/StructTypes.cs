using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Satchel.Ethereum;

/// <summary>A struct's member. Its type may end in array brackets.</summary>
internal sealed record StructMember(string Name, string Type)
{
    public string BaseType => Type.Split('[')[0];
}

/// <summary>The <c>types</c> of an EIP-712 message.</summary>
internal sealed partial class StructTypes
{
    public const string Domain = "EIP712Domain";

    public const int MaxCount = 100;

    private static readonly StructMember[] DomainMembers =
    [
        new("name", "string"),
        new("version", "string"),
        new("chainId", "uint256"),
        new("verifyingContract", "address"),
        new("salt", "bytes32"),
    ];

    private readonly Dictionary<string, StructMember[]> _structs = [];
    private readonly Dictionary<string, byte[]> _hashes = [];

    /// <summary>Where the domain's type is left out, as ethers and viem allow, it has the standard members that the domain gives.</summary>
    public StructTypes(JsonElement types, JsonElement domain)
    {
        if (types.GetPropertyCount() > MaxCount)
        {
            throw TypedMessage.Bad("types", $"has more than the limit of {MaxCount} structs");
        }

        foreach (var declared in types.EnumerateObject())
        {
            _structs[declared.Name] =
                Identifier().IsMatch(declared.Name) && !TypedAtom.IsType(declared.Name)
                    ? ReadMembers(declared.Value, $"types.{declared.Name}")
                    : throw TypedMessage.Bad("types", $"has {SafeText.Quote(declared.Name)}, which cannot name a struct");
        }

        _structs.TryAdd(Domain, Array.FindAll(DomainMembers, member => domain.TryGetProperty(member.Name, out _)));
        if (_structs[Domain].Except(DomainMembers).FirstOrDefault() is { } odd)
        {
            throw TypedMessage.Bad($"types.{Domain}", $"has '{odd.Type} {odd.Name}', but may have only {Join(DomainMembers, ", ")}");
        }

        foreach (var (name, members) in _structs)
        {
            if (Array.Find(members, member => !TypedAtom.IsType(member.BaseType) && !_structs.ContainsKey(member.BaseType)) is { } unknown)
            {
                var hint = unknown.BaseType is "uint" or "int" ? $" (write {unknown.BaseType}256)" : "";
                throw TypedMessage.Bad($"types.{name}.{unknown.Name}", $"has the type {unknown.BaseType}, which is not declared{hint}");
            }
        }
    }

    public StructMember[]? Find(string name) => _structs.GetValueOrDefault(name);

    /// <summary>EIP-712's <c>encodeType</c>: the struct, and then in order of name every other that it leads to.</summary>
    public string Encode(string name) =>
        string.Concat(
            Reachable(name)
                .Where(other => other != name)
                .Order(StringComparer.Ordinal)
                .Prepend(name)
                .Select(each => $"{each}({Join(_structs[each], ",")})")
        );

    public byte[] Hash(string name) =>
        _hashes.GetValueOrDefault(name) ?? (_hashes[name] = Keccak.Hash(Encoding.UTF8.GetBytes(Encode(name))));

    public HashSet<string> Reachable(string name)
    {
        HashSet<string> found = [];
        Visit(name);
        return found;

        void Visit(string type)
        {
            if (Find(type) is { } members && found.Add(type))
            {
                Array.ForEach(members, member => Visit(member.BaseType));
            }
        }
    }

    private static string Join(StructMember[] members, string separator) =>
        string.Join(separator, members.Select(member => $"{member.Type} {member.Name}"));

    private static StructMember[] ReadMembers(JsonElement list, string place)
    {
        StructMember[] members =
            list.ValueKind == JsonValueKind.Array
                ?
                [
                    .. list.EnumerateArray()
                        .Select(
                            (member, i) => new StructMember(Part(member, i, "name", Identifier()), Part(member, i, "type", TypeName()))
                        ),
                ]
                : throw TypedMessage.Bad(place, "must be a list of members");
        return members.CountBy(member => member.Name).FirstOrDefault(count => count.Value > 1).Key is { } twice
            ? throw TypedMessage.Bad(place, $"declares {twice} twice")
            : members;

        string Part(JsonElement member, int position, string part, Regex shape) =>
            member.ValueKind == JsonValueKind.Object
            && member.TryGetProperty(part, out var value)
            && value.ValueKind == JsonValueKind.String
            && value.GetString() is { } text
            && shape.IsMatch(text)
                ? text
                : throw TypedMessage.Bad($"{place}[{position}]", $"lacks a well-formed {part}");
    }

    // Names go into the hashed type unquoted, so one with a comma or bracket could pass for other members than are shown.
    [GeneratedRegex(@"^[A-Za-z_$][A-Za-z0-9_$:]{0,99}\z")]
    private static partial Regex Identifier();

    [GeneratedRegex(@"^[A-Za-z_$][A-Za-z0-9_$:]{0,99}(\[([1-9][0-9]{0,5})?\]){0,8}\z")]
    private static partial Regex TypeName();
}
