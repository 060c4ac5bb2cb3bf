namespace Satchel.Groat;

internal sealed partial class GroatChain : IExplainingChain
{
    IEnumerable<FormatReader> IExplainingChain.Decoders =>
        [
            new(AddressDecoder.Kind, AddressDecoder.Read),
            new(RecordDecoder.PaymentKindName, RecordDecoder.ReadPayment),
            new(RecordDecoder.BlockKind, RecordDecoder.ReadBlock),
            new(RecordDecoder.DatagramKind, RecordDecoder.ReadDatagram),
            .. PeerDecoders.Of(this),
        ];
}
