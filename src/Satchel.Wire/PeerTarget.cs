namespace Satchel.Wire;

/// <summary>A node to talk to, and the network that it is taken to be on.</summary>
/// <param name="Address">Where it listens.</param>
/// <param name="Dialect">What it should speak.</param>
/// <param name="Known">Every network's dialect, by which a wrong magic is named.</param>
internal sealed record PeerTarget(HostAndPort Address, Dialect Dialect, IReadOnlyList<Dialect> Known)
{
    /// <summary>With no network named, the port decides among those of the <paramref name="usual"/> chain, or else it is the first.</summary>
    public static PeerTarget Of(string text, Network? named, IChain usual, IEnumerable<IChain> chains)
    {
        Dialect[] choices =
            named is null ? [.. Dialect.AllOf(usual)]
            : named.Chain is IPeerChain chain ? [chain.DialectOf(named)]
            : throw SatchelException.BadInput(
                "wrong-network",
                $"Satchel does not speak the peer protocol of {named}. Give -n with one of: "
                    + $"{string.Join(", ", chains.SelectMany(Dialect.AllOf).Select(known => known.Network))}."
            );
        var address = HostAndPort.Parse(text, choices[0].Port);
        return new(address, choices.FirstOrDefault(one => one.Port == address.Port) ?? choices[0], [.. chains.SelectMany(Dialect.AllOf)]);
    }
}
