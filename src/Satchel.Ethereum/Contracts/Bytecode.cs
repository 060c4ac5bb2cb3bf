using System.Text;
using System.Text.RegularExpressions;

namespace Satchel.Ethereum;

/// <summary>Creation code in hex, which may still have placeholders for the addresses of libraries.</summary>
/// <param name="hex">The code. solc ends a .bin file with comments that name its placeholders.</param>
/// <param name="libraries">Names, as <c>file:Name</c>, that a placeholder may stand for.</param>
internal sealed partial class Bytecode(string hex, IReadOnlyList<string> libraries)
{
    /// <summary>Nodes pass on no larger transaction.</summary>
    public const int MaxBytes = 128 * 1024;

    public static bool IsCalled(string qualified, string name) =>
        qualified == name || qualified.EndsWith($":{name}", StringComparison.Ordinal);

    /// <summary>The code with each library's address in place. A library is named <c>Name</c> or <c>file:Name</c>.</summary>
    public byte[] Link(IReadOnlyDictionary<string, Address> addresses)
    {
        if (hex.Length > 8 * MaxBytes)
        {
            throw TooLarge();
        }

        var known = libraries
            .Concat(Comment().Matches(hex).Select(comment => comment.Groups["name"].Value))
            .Concat(addresses.Keys)
            .DistinctBy(name => name)
            .ToLookup(PlaceholderOf);
        HashSet<string> used = [],
            missing = [];
        var linked = Placeholder()
            .Replace(string.Concat(Comment().Replace(hex, "").Where(c => !char.IsWhiteSpace(c))), placeholder =>
            {
                // Before Solidity 0.5 a placeholder held the name itself.
                var library = known[placeholder.Value].FirstOrDefault() ?? placeholder.Value.Trim('_');
                var names = addresses.Keys.Where(name => IsCalled(library, name)).ToList();
                (names.Count == 1 ? used : missing).Add(names.Count == 1 ? names[0] : library);
                return Hex.Encode((names.Count == 1 ? addresses[names[0]] : EthereumAddress.Zero).ToBytes());
            });

        var code = Hex.Parse(linked, "The bytecode");
        return missing.Count > 0
                ? throw SatchelException.BadInput(
                    "unlinked-library",
                    $"The code needs the address of the library {SafeText.Clip(string.Join(", ", missing))}. "
                        + "Deploy that first, and give it once as --link FILE:NAME=ADDRESS."
                )
            : addresses.Keys.Except(used).FirstOrDefault() is { } spare
                ? throw SatchelException.BadInput(
                    "unknown-library",
                    $"The code uses no library {SafeText.Quote(spare)}. Leave out its --link."
                )
            : code.Length > MaxBytes ? throw TooLarge()
            : code;
    }

    /// <summary>Solidity's manual, "Library Linking": 34 hex digits of the hash of the fully qualified name.</summary>
    private static string PlaceholderOf(string library) => $"__${Hex.Encode(Keccak.Hash(Encoding.UTF8.GetBytes(library)))[..34]}$__";

    private static SatchelException TooLarge() =>
        SatchelException.BadInput("input-too-large", $"The bytecode is larger than the limit of {MaxBytes:N0} bytes.");

    [GeneratedRegex("__.{36}__")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"// \$[0-9a-f]{34}\$ -> (?<name>\S+)")]
    private static partial Regex Comment();
}
