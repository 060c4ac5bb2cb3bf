namespace Satchel.Wallet;

/// <summary>What an input turned out to be.</summary>
/// <param name="Explanation">The reading that fits best.</param>
/// <param name="Form">How the input was written.</param>
/// <param name="Bytes">The bytes that the ranges count in; null for a secret.</param>
/// <param name="Alternatives">The other kinds that fit, best first.</param>
internal sealed record Recognition(
    Explanation Explanation,
    SpecimenForm Form,
    ReadOnlyMemory<byte>? Bytes,
    IReadOnlyList<string> Alternatives
);
