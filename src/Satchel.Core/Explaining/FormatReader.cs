namespace Satchel.Core;

/// <summary>Recognises and explains one kind of input, offline.</summary>
/// <param name="Kind">Its <see cref="Explanation.Kind"/>, which <c>--as</c> names.</param>
/// <param name="Read">
/// Null for input that shows no sign of being this kind. For input that starts well and then breaks, it returns what was read, with
/// a <see cref="Explanation.Fault"/>. It never throws, and its time and memory are linear in the input.
/// </param>
internal sealed record FormatReader(string Kind, Func<Specimen, Explanation?> Read)
{
    /// <summary>Whether nearly any bytes would pass, so that it is offered only after the kinds that fit more strictly.</summary>
    public bool IsLoose { get; init; }
}

/// <summary>One reading of what a user pasted.</summary>
/// <param name="Text">The input as trimmed text; null if it is binary.</param>
/// <param name="Bytes">What that text spells in <paramref name="Form"/>; for <see cref="SpecimenForm.Text"/>, its UTF-8.</param>
/// <param name="Form">How the bytes were written. Decoders of addresses, keys and JSON answer to <see cref="SpecimenForm.Text"/> only.</param>
/// <param name="Network">The network that the user named, if any.</param>
internal sealed record Specimen(string? Text, byte[] Bytes, SpecimenForm Form, Network? Network)
{
    /// <summary>The user named this decoder's kind, so it should say where the input breaks, however early that is.</summary>
    public bool IsInsisted { get; init; }

    public bool ShowSecrets { get; init; }

    /// <summary>The text of a contract's ABI file.</summary>
    public string? Abi { get; init; }

    /// <summary>The named network if it is one of this chain's, and else the chain's main one.</summary>
    public Network NetworkOf(IChain chain) => Network is { } named && named.Chain.Name == chain.Name ? named : chain.Networks[0];
}

internal enum SpecimenForm
{
    Text,
    Hex,
    Base58,
    Base64,
    Raw,
}

/// <summary>A chain whose formats can be explained.</summary>
internal interface IExplainingChain
{
    IEnumerable<FormatReader> Decoders { get; }
}
