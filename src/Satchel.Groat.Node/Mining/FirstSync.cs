namespace Satchel.Groat.Node;

/// <summary>
/// Holds back the miner of a node that has just joined, whose blocks on an old tip would only be thrown away. It is asked until it
/// lets go once, and it lets go when the sync stops moving, so a peer's false claim cannot keep a miner idle.
/// </summary>
internal sealed class FirstSync(long began)
{
    private (long Tip, long Headers) _reached;
    private long _movedAt = began;

    /// <param name="tip">This node's height.</param>
    /// <param name="headers">How far checked headers reach.</param>
    /// <param name="claimed">The greatest height that a peer claims; null while none has said.</param>
    /// <param name="now">Milliseconds on a clock that never goes back.</param>
    public bool IsOver(long tip, long headers, long? claimed, long now)
    {
        if (tip > _reached.Tip || headers > _reached.Headers)
        {
            (_reached, _movedAt) = ((Math.Max(tip, _reached.Tip), Math.Max(headers, _reached.Headers)), now);
        }

        return tip >= claimed || now - _movedAt > PeerLimits.Patience;
    }
}
