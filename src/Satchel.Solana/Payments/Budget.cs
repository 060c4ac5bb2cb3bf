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

    public static PaymentOption PriceOption { get; } =
        new("priority-fee", "MICROLAMPORTS", "Solana: the price of a compute unit. Default: from recent blocks.") { ConcernsFee = true };

    public static PaymentOption LimitOption { get; } =
        new("compute-limit", "N", "Solana: the most compute units to use. Default: from a simulation.") { ConcernsFee = true };

    /// <summary>
    /// For each speed, what would have been enough in half, three quarters or nine tenths of recent blocks, up to <see cref="MaxPrice"/>.
    /// A node tells each block's least price, which is mostly 0 even when blocks are full, so a public cluster has a floor.
    /// </summary>
    public static async Task<Func<Speed, ulong>> PricesAsync(
        SolanaNode node,
        Network network,
        IEnumerable<Pubkey> writable,
        CancellationToken cancellation
    )
    {
        var prices = (await node.RecentPricesAsync(writable, cancellation)).Order().ToList();
        return speed =>
        {
            var floor = network.Kind == NetworkKind.Local ? speed.Pick(0UL, 0UL, 1_000UL) : speed.Pick(1_000UL, 10_000UL, 100_000UL);
            return Math.Clamp(prices.Count == 0 ? 0 : prices[((prices.Count * speed.Pick(50, 75, 90)) - 1) / 100], floor, MaxPrice);
        };
    }

    /// <summary>
    /// A tenth more than the simulation used, since accounts may change first, and a random bit more. Solana has no nonce, so without
    /// that bit two like payments under one blockhash would be the same bytes, and be carried out once.
    /// </summary>
    /// <param name="units">What the simulation used.</param>
    /// <param name="taken">The limits of transactions in flight, which are avoided.</param>
    /// <param name="given">The user's own limit, which takes the place of both.</param>
    public static uint LimitFor(ulong units, IReadOnlySet<ulong> taken, ulong? given)
    {
        if (given < units || given > ComputeBudget.MaxUnits)
        {
            throw SatchelException.Failed(
                "bad-option",
                $"It needs {units} compute units, so --compute-limit must be from that to {ComputeBudget.MaxUnits}."
            );
        }

        var limit = given ?? (Math.Min(units, ComputeBudget.MaxUnits) * 11 / 10) + (ulong)RandomNumberGenerator.GetInt32((int)Spread);
        while (taken.Contains(limit))
        {
            limit++;
        }

        return (uint)Math.Min(limit, ComputeBudget.MaxUnits);
    }
}
