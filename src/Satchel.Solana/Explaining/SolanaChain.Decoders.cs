namespace Satchel.Solana;

public sealed partial class SolanaChain : IExplainingChain
{
    IEnumerable<FormatReader> IExplainingChain.Decoders => [];
}
