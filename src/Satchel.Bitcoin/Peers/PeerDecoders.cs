using Satchel.Wire;

namespace Satchel.Bitcoin;

internal static class PeerDecoders
{
    public static IEnumerable<FormatReader> Of(IChain chain) => [FrameExplanation.ReaderFor(chain)];
}
