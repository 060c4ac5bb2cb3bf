namespace Satchel.Ethereum;

internal sealed partial class EthereumChain : IExplainingChain
{
    IEnumerable<FormatReader> IExplainingChain.Decoders =>
        [
            new(AddressDecoder.Kind, AddressDecoder.Read),
            new(TransactionDecoder.Kind, specimen => TransactionDecoder.Read(specimen, this)),
            new(CallDecoder.CallKind, CallDecoder.ReadCall),
            new(CallDecoder.RevertKind, CallDecoder.ReadRevert),
            new(KeystoreDecoder.Kind, KeystoreDecoder.Read),
            new(CallDecoder.CallKind, CallDecoder.ReadUnknownCall) { IsLoose = true },
            new(RlpDecoder.Kind, RlpDecoder.Read) { IsLoose = true },
        ];
}
