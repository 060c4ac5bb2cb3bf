using System.Security.Cryptography;

namespace Satchel.Solana;

/// <summary>A compute limit, and a price in micro-lamports for each unit of it.</summary>
internal sealed record Budget(uint Limit, ulong Price)
{
    /// <summary>One lamport a unit. Even at the largest limit, the priority fee is then no more than 0.0014 SOL.</summary>
    public const ulong MaxPrice = 1_000_000;

    /// <summary>The most units that are added at random.</summary>
    public const uint Spread = 1024;

    /// <summary>For a trial run: all the room that there is, at no cost.</summary>
    public static Budget Trial { get; } = new(ComputeBudget.MaxUnits, 0);

    public Instruction[] Instructions => [ComputeBudget.SetLimit(Limit), ComputeBudget.SetPrice(Price)];

    /// <summary>What would have been enough in three of four recent blocks, up to <see cref="MaxPrice"/>.</summary>
    public static async Task<ulong> PriceAsync(SolanaNode node, IEnumerable<Pubkey> writable, CancellationToken cancellation)
    {
        try
        {
            var prices = (await node.RecentPricesAsync(writable, cancellation)).Order().ToList();
            return prices.Count == 0 ? 0 : Math.Min(MaxPrice, prices[((prices.Count * 3) - 1) / 4]);
        }
        catch (RpcException error) when (error.Number == -32601)
        {
            return 0;
        }
    }

    /// <summary>
    /// A tenth more than the simulation used, since accounts may change first, and a random bit more. Solana has no nonce, so without
    /// that bit two like payments under one blockhash would be the same bytes, and be carried out once.
    /// </summary>
    /// <param name="units">What the simulation used.</param>
    /// <param name="taken">The limits of transactions in flight, which are avoided.</param>
    public static uint LimitFor(ulong units, IReadOnlySet<ulong> taken)
    {
        var limit = (Math.Min(units, ComputeBudget.MaxUnits) * 11 / 10) + (ulong)RandomNumberGenerator.GetInt32((int)Spread);
        while (taken.Contains(limit))
        {
            limit++;
        }

        return (uint)Math.Min(limit, ComputeBudget.MaxUnits);
    }
}
