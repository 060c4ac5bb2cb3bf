namespace Satchel.Bitcoin;

public sealed partial class BitcoinChain : IExplainingChain
{
    IEnumerable<FormatReader> IExplainingChain.Decoders => [.. PeerDecoders.Of(this)];
}
