namespace Satchel.Groat.Node.Tests;

/// <summary>A node on a <see cref="TestChain"/> with a clock that the test sets.</summary>
internal sealed class ScrypNode : TimeProvider
{
    public ScrypNode(TestChain? chain = null)
    {
        Chain = chain ?? new TestChain();
        Node = new FullNode(Chain.Store, this);
    }

    public TestChain Chain { get; }

    public FullNode Node { get; private set; }

    public long Now { get; set; } = TestChain.Start + 10_000;

    public Payment[] Pooled => Node.Use(state => state.Pool.Payments.ToArray());

    public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(Now);

    public void Restart() => Node = new FullNode(Chain.Store, this);

    public AccountState Account(int number) => Node.Use(state => state.Reader.Account(TestChain.Id(number)));

    public string[] Submit(params Payment[] payments) =>
        [.. Node.Submit(payments).Select(admission => admission.Violation?.Code ?? (admission.IsNew ? "new" : "known"))];

    /// <summary>Mines the node's own template, and returns what it held.</summary>
    public IReadOnlyList<Payment> Mine()
    {
        var template = Node.Use(state => state.Template(TestChain.Id(9)));
        var verdict = Node.Add(new Block(Miner.Solve(template.Header, Ct), template.Payments));
        Assert.Equal((Fate.Best, null), (verdict.Fate, verdict.Violation));
        return template.Payments;
    }

    /// <summary>Adds somebody else's block.</summary>
    public Hash Receive(Hash parent, params Payment[] payments)
    {
        var block = Chain.Mine(parent, payments);
        Assert.Null(Node.Add(block).Violation);
        return block.Hash;
    }
}
