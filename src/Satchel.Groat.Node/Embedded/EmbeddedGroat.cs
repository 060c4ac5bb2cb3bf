using System.Security.Cryptography;

namespace Satchel.Groat.Node;

/// <summary>Groat with its private, in-process chain.</summary>
internal static class EmbeddedGroat
{
    /// <summary>A trillion groats.</summary>
    internal const ulong FaucetFunds = 1_000_000_000_000 * Coin.UnitsPerGroat;

    /// <summary>A connection without an endpoint opens the chain in its data folder, and founds it if there is none.</summary>
    public static IChain CreateChain() => CreateChain(TimeProvider.System);

    internal static IChain CreateChain(TimeProvider clock) =>
        new GroatChain(
            async (connection, cancellation) =>
                await Holder.ConnectAsync(connection, cancellation) ?? await EmbeddedGateway.OpenAsync(connection, clock, cancellation)
        );

    /// <summary>Revalidates the chain in a connection's data folder. It opens the store alone, so damage cannot stop it early.</summary>
    internal static async Task<CheckReport> CheckAsync(Connection connection, CancellationToken cancellation)
    {
        await using var lease = new StoreLease(connection, () => NewGenesis(TimeProvider.System));
        return await lease.UseAsync(
            store => ChainCheck.Run(store, connection.Progress, cancellation),
            _ =>
                throw SatchelException.Failed("busy", $"A running node holds the chain in '{connection.DataFolder}'. Stop it, then check."),
            cancellation
        );
    }

    internal static Genesis NewGenesis(TimeProvider clock)
    {
        var salt = BitConverter.ToUInt128(RandomNumberGenerator.GetBytes(16));
        return new Genesis(
            new GenesisSettings("embedded", clock.GetUtcNow().ToUnixTimeMilliseconds(), salt)
            {
                FixedTarget = true,
                Grants = [new Grant(DevelopmentAccount.Id, FaucetFunds)],
            }
        );
    }
}
