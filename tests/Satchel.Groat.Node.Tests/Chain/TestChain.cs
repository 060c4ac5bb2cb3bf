using Satchel.Keys;

namespace Satchel.Groat.Node.Tests;

/// <summary>A ledger on which account 1 starts with 1,000 units, and a way to mine any block on any parent.</summary>
internal sealed class TestChain
{
    public const long Start = 1_800_000_000_000;
    public const long Now = Start + 86_400_000;

    private static readonly byte[][] PublicKeys = [.. Enumerable.Range(0, 32).Select(account => Ed25519.PublicKey(Home.Key(account)))];

    private readonly Dictionary<Hash, BlockHeader> _headers = [];

    public TestChain(IStore? store = null, bool fixedTarget = true, bool scryp = true)
    {
        // Four tries a block. With a moving target, a block that is one block time early halves it.
        Genesis = new Genesis(
            new GenesisSettings("test", Start, 1)
            {
                Target = new Hash(UInt128.MaxValue >> 2, UInt128.MaxValue),
                FixedTarget = fixedTarget,
                Scryp = scryp,
                HalfLife = 1,
                Reward = 100,
                HalvingInterval = 4,
                Grants = [new Grant(Id(1), 1_000)],
            }
        );
        Store = store ?? new MemoryStore();
        Store.Write(BlockRows.Found(Genesis));
        Ledger = new Ledger(Store);
        _headers[Genesis.Hash] = Genesis.Block.Header;
    }

    public Genesis Genesis { get; }

    public IStore Store { get; }

    public Ledger Ledger { get; }

    public Hash Tip => Ledger.Reader.TipHash;

    public static AccountId Id(int account) => AccountId.OfKey(PublicKeys[account]);

    public static Payment Scryp(int from, int to, uint amount, long time) =>
        ScrypDatagram.Sign(time, amount, PublicKeys[to], Home.Key(from));

    public Payment Pay(int from, int to, ulong amount, ulong nonce, ulong fee = 1) =>
        Payment.Sign(PaymentTerms.Create(PublicKeys[from], Id(to), amount, fee, nonce), Genesis.Hash, Home.Key(from));

    /// <summary>A block by account 9, a block time after its parent. It is changed before it is mined, so that its work is good.</summary>
    public Block Mine(Hash parent, Payment[]? payments = null, Func<BlockHeader, BlockHeader>? change = null)
    {
        List<BlockHeader> ancestors = [_headers[parent]];
        while (ancestors.Count < 2 && ancestors[^1].Height > 0)
        {
            ancestors.Add(_headers[ancestors[^1].Parent]);
        }

        payments ??= [];
        var header = new BlockHeader(
            1,
            ancestors[0].Height + 1,
            parent,
            MerkleTree.Root([.. payments.Select(payment => payment.Id)]),
            (uint)payments.Length,
            Id(9),
            ancestors[0].Time + 10_000,
            Targets.Next(Genesis.Settings, ancestors),
            (ulong)_headers.Count << 32
        );
        var block = new Block(Miner.Solve(change?.Invoke(header) ?? header, Ct), payments);
        _headers[block.Hash] = block.Header;
        return block;
    }

    /// <summary>The block's fate in lower case, or the code of the rule that it broke.</summary>
    public string Add(Block block, long now = Now)
    {
        var verdict = Ledger.Add(block, now);
        return verdict.Violation?.Code ?? verdict.Fate.ToString().ToLowerInvariant();
    }

    public Block Extend(params Payment[] payments)
    {
        var block = Mine(Tip, payments);
        Assert.Equal("best", Add(block));
        return block;
    }

    /// <summary>Every row that depends on which chain is best.</summary>
    public List<string> State() =>
        [
            .. Store
                .Scan([], [])
                .Where(row => row.Key[0] is not (Schema.Blocks or Schema.Headers))
                .Select(row => $"{Hex.Encode(row.Key)}={Hex.Encode(row.Value)}"),
        ];

    /// <summary>Asserts that the state is that of a ledger which has only ever seen the best chain.</summary>
    public void AssertAsIfNeverForked()
    {
        var straight = new TestChain(fixedTarget: Genesis.Settings.FixedTarget, scryp: Genesis.Settings.Scryp);
        for (var height = 1; Ledger.Reader.HashAt(height) is { } hash; height++)
        {
            Assert.Equal("best", straight.Add(Ledger.Reader.Block(hash)));
        }

        Assert.Equal(straight.State(), State());
        var report = Check();
        Assert.Null(report.Fault);
        var rewards = Enumerable.Range(0, (int)report.Last!.Header.Height).Sum(block => block / 4 < 7 ? 100 >> (block / 4) : 0);
        Assert.Equal(1_000 + rewards, (int)report.Supply);
    }

    public CheckReport Check() => ChainCheck.Run(Store, null, Ct);
}
