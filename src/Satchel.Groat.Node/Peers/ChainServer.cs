using Satchel.Wire;

namespace Satchel.Groat.Node;

/// <summary>What a node tells its peers about its chain.</summary>
internal static class ChainServer
{
    /// <summary>Hashes of the best chain from the tip to block 0: ten in a row, then in steps that double.</summary>
    public static IEnumerable<Hash> Locator(LedgerReader reader)
    {
        var (height, step) = (reader.Tip.Header.Height, 1L);
        for (var count = 1; height > 0; count++, height -= step)
        {
            yield return reader.HashAt(height) ?? throw reader.Damaged($"height {height} is missing from the index");
            step = count < 10 ? 1 : step * 2;
        }

        yield return reader.Genesis.Hash;
    }

    public static Frame Headers(LedgerReader reader, Hash[] locator)
    {
        var start = locator.Select(reader.Header).FirstOrDefault(entry => entry is not null && reader.IsOnBestChain(entry))
            ?? throw PeerProtocol.Breach("Its locator does not hold block 0.");
        var headers = new List<BlockHeader>();
        while (headers.Count < Messages.Headers.MaxItems && reader.HashAt(start.Header.Height + headers.Count + 1) is { } hash)
        {
            headers.Add(reader.RequireHeader(hash).Header);
        }

        return Messages.Headers.ToFrame(headers);
    }

    /// <summary>A node keeps every block that it ever announced, so an honest peer never asks for one that is missing.</summary>
    public static List<Frame> Blocks(LedgerReader reader, Hash[] hashes)
    {
        var bytes = hashes.Sum(hash =>
            reader.Header(hash) is { Invalid: false } entry
                ? Block.OffsetOf((int)entry.Header.Count)
                : throw PeerProtocol.Breach($"It asked for block {hash}, which was never announced.")
        );
        return bytes <= PeerProtocol.WindowBytes
            ? [.. hashes.Select(hash => new Frame(PeerProtocol.Block, reader.BlockBytes(hash)))]
            : throw PeerProtocol.Breach($"It asked for {bytes:N0} bytes of blocks at once; the limit is {PeerProtocol.WindowBytes:N0}.");
    }
}
