namespace Satchel.Core;

/// <summary>A chain that can show how a public key becomes an address.</summary>
internal interface IAddressSteps
{
    /// <summary>Each value is computed from those before it, and the last is the address.</summary>
    IReadOnlyList<Field> AddressSteps(Network network, Scheme scheme, byte[] publicKey);

    /// <summary>The scheme in which a key's 65-byte form has an address of its own; null if there is none.</summary>
    Scheme? UncompressedScheme(Network network) => null;
}

/// <summary>Makes the fields of a calculation, which have no place in any input.</summary>
internal static class Worked
{
    public static Field Step(string name, string value, string note) => new(name, value, 0, 0, note);

    public static Field Step(string name, ReadOnlySpan<byte> value, string note) => Step(name, Hex.Encode(value), note);
}
