using System.Text.RegularExpressions;

namespace Satchel.Keys;

/// <summary>A path that a user gives in place of a scheme's, with <c>i</c> as the step that counts accounts.</summary>
internal static partial class CustomPath
{
    /// <summary>
    /// The scheme with that path. With none named, the path's first step picks one, as BIP43 has it: 44' is a legacy address.
    /// </summary>
    public static Scheme ToScheme(string template, Scheme? named, IReadOnlyList<Scheme> schemes)
    {
        template = template.Trim();
        var first = DerivationPath.Parse(IndexStep().Replace(template, "0")).Steps.Take(1);
        var scheme = named ?? schemes.FirstOrDefault(scheme => scheme.PathOf(0)?.Steps.Take(1).SequenceEqual(first) == true) ?? schemes[0];
        return scheme with { Template = template };
    }

    [GeneratedRegex("(?<=/)i(?![0-9i])")]
    private static partial Regex IndexStep();
}
