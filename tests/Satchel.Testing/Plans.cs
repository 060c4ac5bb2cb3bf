using Satchel.Core;

namespace Satchel.Testing;

public static class Plans
{
    /// <summary>Signs a plan as the sender does, for tests of a chain that have no journal.</summary>
    public static SignedTransaction Sign(this IChainClient client, Plan plan, IKeySource keys)
    {
        var chain = client.Network.Chain;
        var unsigned = chain.ReadUnsigned(client.Network, plan.Account, plan.Portable);
        var signed = unsigned.Complete([.. unsigned.Requests.Select(request => (ReadOnlyMemory<byte>)chain.Sign(request, keys))]);
        return signed with { Effect = plan.Effect, Notes = plan.Notes };
    }
}
