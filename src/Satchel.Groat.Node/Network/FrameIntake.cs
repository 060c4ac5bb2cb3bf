using Satchel.Wire;

namespace Satchel.Groat.Node;

/// <summary>Where frames wait for the relay: it bounds their memory over all peers, and verifies blocks meanwhile.</summary>
internal sealed class FrameIntake(FullNode node) : IDisposable
{
    /// <summary>How many of a peer's frames may wait for the relay. Beyond that its socket is not read, and TCP slows the sender.</summary>
    public const int ReadAhead = 3;

    /// <summary>Frames of this size also share one allowance over all peers, so that memory does not grow with their number.</summary>
    public const int LargeFrame = 64 << 10;

    // Verifying one block takes every core, so blocks from many peers take turns.
    private readonly SemaphoreSlim _verifier = new(1);
    private readonly SemaphoreSlim _largeRoom = new(ReadAhead + 1);

    /// <summary>Waits for room, which <see cref="Leave"/> gives back. Returns the frame's block, if it holds one.</summary>
    public async Task<Block?> QueueUpAsync(Frame frame, CancellationToken cancellation)
    {
        await (frame.Payload.Length > LargeFrame ? _largeRoom.WaitAsync(cancellation) : Task.CompletedTask);
        try
        {
            return frame.Command == PeerProtocol.Block ? await PrepareAsync(frame, cancellation) : null;
        }
        catch (SatchelException error) when (error.Kind == ErrorKind.BadInput)
        {
            // The relay meets the same fault, and holds it against the peer.
            return null;
        }
        catch
        {
            Leave(frame);
            throw;
        }
    }

    public void Leave(Frame frame)
    {
        if (frame.Payload.Length > LargeFrame)
        {
            _largeRoom.Release();
        }
    }

    public void Dispose()
    {
        _verifier.Dispose();
        _largeRoom.Dispose();
    }

    // Runs while the loop stores the blocks before it, which keeps every core busy during a sync.
    private async Task<Block> PrepareAsync(Frame frame, CancellationToken cancellation)
    {
        await _verifier.WaitAsync(cancellation);
        try
        {
            return node.Prepare(Block.Parse(frame.Payload));
        }
        finally
        {
            _verifier.Release();
        }
    }
}
