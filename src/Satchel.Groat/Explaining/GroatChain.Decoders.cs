namespace Satchel.Groat;

public sealed partial class GroatChain : IExplainingChain
{
    IEnumerable<FormatReader> IExplainingChain.Decoders => [];
}
