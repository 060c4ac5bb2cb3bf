namespace Satchel.Ethereum;

public sealed partial class EthereumChain : IExplainingChain
{
    IEnumerable<FormatReader> IExplainingChain.Decoders => [];
}
