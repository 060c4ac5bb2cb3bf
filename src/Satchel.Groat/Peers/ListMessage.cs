using Satchel.Wire;

namespace Satchel.Groat;

/// <summary>A message that is a row of items of one size. The frame's length gives their number.</summary>
internal sealed class ListMessage<T>(string command, int itemSize, int min, int max, Func<byte[], T> read, Func<T, byte[]> write)
{
    public int MaxItems => max;

    public int MaxSize => max * itemSize;

    /// <summary>Each item gets bytes of its own, so that one that is kept does not keep the whole message in memory.</summary>
    public T[] Parse(byte[] payload) =>
        payload.Length % itemSize == 0 && payload.Length >= min * itemSize && payload.Length <= MaxSize
            ? [.. payload.Chunk(itemSize).Select(read)]
            : throw PeerProtocol.Breach(
                $"Its '{command}' message has {payload.Length:N0} bytes, which is not {min} to {max:N0} items of {itemSize} bytes."
            );

    public Frame ToFrame(params IReadOnlyList<T> items)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(items.Count, min);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(items.Count, max);
        var payload = new byte[items.Count * itemSize];
        for (var index = 0; index < items.Count; index++)
        {
            write(items[index]).CopyTo(payload, index * itemSize);
        }

        return new Frame(command, payload);
    }
}
