using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>A block's basic filter (BIP158), which holds every script that the block pays or spends from.</summary>
internal static class BlockFilter
{
    /// <summary>False proves that the block touches none of the scripts. A filter that cannot be read proves nothing.</summary>
    public static bool MayHold(byte[] filter, uint256 block, IReadOnlyList<byte[]> scripts)
    {
        try
        {
            return scripts.Count > 0 && new GolombRiceFilter(filter, 19, 784_931).MatchAny(scripts, block.ToBytes()[..16]);
        }
        catch (Exception error) when (error is FormatException or IOException or ArgumentException or InvalidOperationException)
        {
            return true;
        }
    }
}
