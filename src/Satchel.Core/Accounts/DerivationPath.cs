using System.Globalization;

namespace Satchel.Core;

/// <summary>A BIP32 path such as <c>m/44'/60'/0'/0/0</c>.</summary>
public sealed class DerivationPath : IEquatable<DerivationPath>
{
    /// <summary>The bit that marks a step as hardened.</summary>
    internal const uint Hardened = 0x8000_0000;

    /// <summary>BIP32 stores the depth in one byte.</summary>
    internal const int MaxDepth = 255;

    private readonly uint[] _steps;

    internal DerivationPath(params IEnumerable<uint> steps) => _steps = [.. steps];

    public IReadOnlyList<uint> Steps => _steps;

    /// <summary>The path up to its last hardened step. What follows can be derived from a public key alone.</summary>
    internal DerivationPath HardenedPrefix => new(_steps[..(Array.FindLastIndex(_steps, step => step >= Hardened) + 1)]);

    /// <summary>Reads a path; <c>'</c>, <c>h</c> and a word processor's curly quote all mark a hardened step.</summary>
    public static DerivationPath Parse(string text)
    {
        var parts = text.Trim().Split('/', MaxDepth + 2);
        if (parts[0] is not ("m" or "M") || parts.Length > MaxDepth + 1)
        {
            throw Bad(text, $"it must start with m and have at most {MaxDepth} steps");
        }

        var steps = new uint[parts.Length - 1];
        for (var position = 1; position < parts.Length; position++)
        {
            var part = parts[position];
            var hardened = part.Length > 0 && part[^1] is '\'' or 'h' or 'H' or '’' or '′';
            steps[position - 1] =
                uint.TryParse(hardened ? part[..^1] : part, NumberStyles.None, CultureInfo.InvariantCulture, out var index)
                && index < Hardened
                    ? index | (hardened ? Hardened : 0)
                    : throw Bad(text, $"step {position} must be a number from 0 to {Hardened - 1}");
        }

        return new DerivationPath(steps);
    }

    internal DerivationPath Append(params ReadOnlySpan<uint> steps) => new([.. _steps, .. steps]);

    public bool Equals(DerivationPath? other) => other is not null && _steps.AsSpan().SequenceEqual(other._steps);

    public override bool Equals(object? obj) => Equals(obj as DerivationPath);

    public override int GetHashCode() => _steps.Aggregate(0, HashCode.Combine);

    public override string ToString() =>
        "m" + string.Concat(Array.ConvertAll(_steps, step => step >= Hardened ? $"/{step - Hardened}'" : $"/{step}"));

    private static SatchelException Bad(string text, string why) =>
        SatchelException.BadInput("bad-path", $"{SafeText.Quote(text)} is not a derivation path: {why}. An example is m/44'/60'/0'/0/0.");
}
