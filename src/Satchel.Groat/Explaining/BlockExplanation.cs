namespace Satchel.Groat;

/// <summary>A block, field by field.</summary>
internal static class BlockExplanation
{
    /// <summary>With the network's <paramref name="genesis"/> it also gives the reward, and for block 0 the network's settings.</summary>
    public static Explanation Of(Block block, Genesis? genesis = null)
    {
        var header = block.Header;
        var count = block.Payments.Count;
        var summary =
            header.Height == 0
                ? "Block 0, the genesis block, which founds a Groat network."
                : $"Block {(ulong)header.Height}, mined by {header.Miner}, holds {count:N0} payment{(count == 1 ? "" : "s")}.";
        return new Explanation(
            "groat-block",
            summary,
            [
                new("header", block.Hash.ToString(), 0, BlockHeader.Size, "The block's hash is SHA-256, twice, of these 148 bytes.")
                {
                    Fields = Fields(header),
                },
                .. block.Payments.Select(
                    (payment, index) =>
                        new Field($"payment {index}", payment.Id.ToString(), 0, Payment.Size, PaymentExplanation.Summary(payment.Terms))
                        {
                            Fields = PaymentExplanation.Fields(payment),
                        }.Shifted(Block.OffsetOf(index))
                ),
                .. genesis is null ? []
                : block.Hash == genesis.Hash ? Settings(genesis.Settings)
                : Earnings(genesis, block),
            ]
        )
        {
            Id = block.Hash.ToString(),
            Warnings = [.. Warnings(block)],
        };
    }

    /// <summary>A header alone, for a block too large to lay out whole.</summary>
    public static Explanation OfHeader(BlockHeader header) =>
        new("groat-header", $"The block's hash is SHA-256, twice, of these {BlockHeader.Size} bytes.", Fields(header));

    private static IEnumerable<string> Warnings(Block block)
    {
        if (block.Header.Height != 0 && !block.Hash.IsAtMost(block.Header.Target))
        {
            yield return "The block has no proof of work: its hash is above its target.";
        }

        if (BodyRules.CheckMatch(block) is { } mismatch)
        {
            yield return $"The block's body does not match its header. {mismatch.Message}";
        }
    }

    private static Field[] Fields(BlockHeader header) =>
        [
            new("version", $"{header.Version}", 0, 4, "Which rules the block follows."),
            new("height", $"{(ulong)header.Height}", 4, 8, "How many blocks come before it."),
            new(
                "parent",
                header.Parent.ToString(),
                12,
                Hash.Size,
                header.Height == 0
                    ? "No block comes before this one, so this is the hash of the network's settings."
                    : "The hash of the block before. This link makes the chain: altering an old block changes every hash after it."
            ),
            new(
                "merkle root",
                header.MerkleRoot.ToString(),
                44,
                Hash.Size,
                "The payments' ids, hashed in pairs until one hash is left (zeros for none). It ties every payment to the proof of work."
            ),
            new(
                "payment count",
                $"{header.Count}",
                76,
                4,
                "Fixes the shape of the Merkle tree, since two lists can otherwise share a root."
            ),
            new(
                "miner",
                header.Miner.ToString(),
                80,
                AccountId.Size,
                header.Height == 0
                    ? "Nobody mined the genesis block, so these bytes are zero."
                    : "Who earns the reward and the fees. Putting in another address would undo the proof of work."
            ),
            new(
                "time",
                ChainTime.Format(header.Time),
                100,
                8,
                "The miner's clock, stored in milliseconds. It must be later than the median of the last 11 blocks."
            ),
            new(
                "target",
                header.Target.ToString(),
                108,
                Hash.Size,
                $"The block's hash must not exceed this number, which takes about {Targets.Work(header.Target):N0} tries."
            ),
            new(
                "nonce",
                $"{header.Nonce}",
                BlockHeader.NonceOffset,
                8,
                header.Height == 0
                    ? "Zero: the genesis block is agreed on, and needs no proof of work."
                    : "The number that the miner kept changing until the hash met the target. Hard to find, and checked with one try."
            ),
        ];

    private static Field[] Earnings(Genesis genesis, Block block) =>
        [
            new(
                "reward",
                Coin.Of(genesis.RewardAt(block.Header.Height)).ToString(),
                0,
                0,
                $"New coins for the miner. The reward halves every {genesis.Settings.HalvingInterval:N0} blocks."
            ),
            new("fees", Coin.Of(block.Fees).ToString(), 0, 0, "What the payers gave the miner."),
        ];

    private static Field[] Settings(GenesisSettings settings) =>
        [
            new("network", settings.Name, 0, 0, "Its name, for people. Programs tell networks apart by this block's hash."),
            settings.FixedTarget
                ? new("block time", "none", 0, 0, "The target is fixed, so blocks come as fast as they are mined.")
                : new(
                    "block time",
                    $"{AmountText.Format(settings.BlockTime, 3)} s",
                    0,
                    0,
                    "The target moves every block to keep this pace."
                ),
            new("first reward", Coin.Of(settings.Reward).ToString(), 0, 0, $"It halves every {settings.HalvingInterval:N0} blocks."),
            .. settings.Grants.Select(grant => new Field(
                "grant",
                $"{Coin.Of(grant.Amount)} to {grant.Account}",
                0,
                0,
                "Held from the start."
            )),
        ];
}
