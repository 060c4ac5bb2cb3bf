using System.Security.Cryptography;

namespace Satchel.Solana;

/// <summary>What <c>network check</c> asks of a Solana endpoint. The address that it asks about is nobody's.</summary>
internal static class SolanaProbes
{
    /// <summary>About a day.</summary>
    private const int Slots = 216_000;

    private static readonly Pubkey Nobody = new(SHA256.HashData("satchel network check"u8));

    public static IEnumerable<Probe> Of(SolanaClient client) =>
        [
            Probe.Freshness(client, TimeSpan.FromMinutes(5)),
            new("simulation", "Nothing can be sent through it. Use another endpoint.", async cancellation =>
            {
                var blockhash = (await client.Node.LatestBlockhashAsync(cancellation)).Blockhash;
                await client.Node.SimulateAsync(
                    Message.Compile(Nobody, [SystemProgram.Transfer(Nobody, Nobody, 0)], blockhash),
                    [],
                    cancellation
                );
                return "It hands out blockhashes, and simulates transactions.";
            }),
            new("token-accounts", "Tokens cannot be listed or sent. Use another endpoint for those.", async cancellation =>
            {
                await new TokenReader(client).AccountsAsync(Nobody, cancellation);
                return "It lists an owner's token accounts.";
            }),
            new(
                "history",
                "'history' is short, and a payment that was left unknown may not settle here. Use a node with more for those.",
                async cancellation =>
                {
                    await client.Node.SignaturesAsync(Nobody, 1, cancellation);
                    var (first, tip) = (await client.Node.FirstSlotAsync(cancellation), (await client.TipAsync(cancellation)).Height);
                    var found = $"Its history begins at slot {first}.";
                    return first <= Math.Max(0, tip - Slots) || client.Network.Kind == NetworkKind.Local
                        ? found
                        : throw Probe.Lacks($"{found} That is less than a day ago.");
                }
            ),
        ];
}
