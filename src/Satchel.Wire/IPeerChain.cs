namespace Satchel.Wire;

/// <summary>A chain whose nodes exchange frames.</summary>
internal interface IPeerChain
{
    Dialect DialectOf(Network network);
}

/// <summary>What one network puts into frames.</summary>
/// <param name="Network">Whose nodes speak it.</param>
/// <param name="Magic">The four bytes that start each frame.</param>
/// <param name="Port">Where its nodes listen by default.</param>
/// <param name="MaxPayload">The most bytes that are read for a command.</param>
/// <param name="Explain">Explains a payload, with offsets that count from its frame's start. Null for an unknown command.</param>
/// <param name="Converse">Starts our side of one connection.</param>
internal sealed record Dialect(
    Network Network,
    byte[] Magic,
    int Port,
    Func<string, int> MaxPayload,
    Func<Frame, Explanation?> Explain,
    Func<IConversation> Converse
)
{
    public Framing Framing { get; } = new(Magic, MaxPayload);

    public string Kind => $"{Network.Chain.Name}-message";

    public static IEnumerable<Dialect> AllOf(IChain chain) => chain is IPeerChain peers ? chain.Networks.Select(peers.DialectOf) : [];
}

/// <summary>Our side of one connection: what to say, and when.</summary>
internal interface IConversation
{
    /// <summary>Whether the handshake is over.</summary>
    bool IsReady { get; }

    Frame Opening();

    /// <summary>What the protocol demands in answer to a well-formed message, if anything.</summary>
    IReadOnlyList<Frame> Answer(Frame received);

    /// <summary>Checks a request at once. Its frame is made after the handshake, which it may draw on.</summary>
    Func<Frame> Prepare(PeerRequest request);
}
