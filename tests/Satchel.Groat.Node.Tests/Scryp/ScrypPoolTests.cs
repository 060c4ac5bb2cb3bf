using static Satchel.Groat.Node.Tests.TestChain;

namespace Satchel.Groat.Node.Tests;

public sealed class ScrypPoolTests
{
    private readonly ScrypNode _node = new();

    [Fact]
    public void PaymentsConfirmInTheOrderOfTheirTimesAndLeaveTheNonceAlone()
    {
        Payment[] payments = [Scryp(1, 2, 1, Start + 1), Scryp(1, 2, 20, Start + 2), Scryp(1, 2, 300, Start + 3)];
        Assert.Equal(["new", "new", "new", "known"], _node.Submit(payments[2], payments[0], payments[1], payments[2]));
        Assert.Equal(payments, _node.Mine());
        Assert.Equal((new AccountState(679, 0, Start + 3), new AccountState(321, 0)), (_node.Account(1), _node.Account(2)));
        Assert.Empty(_node.Pooled);
        Assert.Equal(["scryp-time-used"], _node.Submit(Scryp(1, 2, 4, Start + 3)));
    }

    [Fact]
    public void WhatCannotConfirmIsRefusedWithItsReason() =>
        Assert.Equal(
            [
                "new",
                "scryp-time-used",
                "insufficient-funds",
                "insufficient-funds",
                "empty-payment",
                "scryp-time-far",
                "scryp-time-far",
                "new",
            ],
            _node.Submit(
                Scryp(1, 2, 600, Start),
                Scryp(1, 3, 1, Start),
                Scryp(1, 2, 401, Start + 1),
                Scryp(2, 1, 1, Start),
                Scryp(3, 2, 0, Start),
                Scryp(1, 2, 1, _node.Now - 600_001),
                Scryp(1, 2, 1, _node.Now + 600_001),
                Scryp(1, 2, 400, _node.Now + 600_000)
            )
        );

    [Fact]
    public void AReplayPaysOnceAcrossARestart()
    {
        using var folder = new TempFolder();
        RocksStore.Create(folder["chain"], []);
        var payment = Scryp(1, 2, 7, Start);
        using (var first = RocksStore.Open(folder["chain"]))
        {
            var node = new ScrypNode(new TestChain(first));
            Assert.Equal(["new"], node.Submit(payment));
            node.Mine();
            Assert.Equal(["known"], node.Submit(payment));
        }

        using var store = RocksStore.Open(folder["chain"]);
        var state = new NodeState(store, _node);
        Assert.Equal(Admission.Known, state.Submit(payment));
        var template = state.Template(Id(9));
        Assert.Empty(template.Payments);
        var forced = new Block(Miner.Solve(template.Header with { Count = 1, MerkleRoot = payment.Id }, Ct), [payment]);
        Assert.Equal("scryp-time-used", state.Add(forced).Violation?.Code);
        Assert.Equal(7UL, state.Reader.Account(Id(2)).Balance);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AReplayPaysOnceAcrossAReorganisation(bool otherBranchHasIt)
    {
        var (payment, genesis) = (Scryp(1, 2, 7, Start), _node.Chain.Genesis.Hash);
        _node.Receive(genesis, payment);
        _node.Receive(_node.Receive(genesis), otherBranchHasIt ? [payment] : []);
        Assert.Equal(otherBranchHasIt ? [] : [payment.Id], _node.Pooled.Select(pooled => pooled.Id));
        Assert.Equal(["known"], _node.Submit(payment));
        _node.Mine();
        _node.Restart();
        Assert.Equal(["known"], _node.Submit(payment));
        Assert.Empty(_node.Mine());
        Assert.Equal((new AccountState(993, 0, Start), new AccountState(7, 0)), (_node.Account(1), _node.Account(2)));
        Assert.Null(_node.Chain.Check().Fault);
    }

    [Fact]
    public void APaymentExpiresAfterTenMinutes()
    {
        var (old, fresh) = (Scryp(1, 2, 1, Start), Scryp(1, 2, 2, Start + 1));
        _node.Submit(old, fresh);
        _node.Now = Start + 600_001;
        Assert.Equal([fresh], _node.Mine());

        // With no block to sweep it out, an expired payment must still give back its claim on the funds.
        Assert.Equal(["new"], _node.Submit(Scryp(1, 2, 998, _node.Now)));
        _node.Now += 600_001;
        Assert.Equal(["new"], _node.Submit(Scryp(1, 2, 998, _node.Now)));
        Assert.Single(_node.Pooled);
    }

    [Fact]
    public void StandardPaymentsComeFirstAndNothingIsSpentTwice()
    {
        var (standard, small) = (_node.Chain.Pay(1, 3, 599, 0), Scryp(1, 2, 400, Start + 1));
        Assert.Equal(["new", "new", "new"], _node.Submit(Scryp(1, 2, 600, Start), small, standard));
        Assert.Equal([standard], _node.Mine());
        Assert.Equal([small], _node.Mine());
        Assert.Equal(new AccountState(0, 1, Start + 1), _node.Account(1));
        Assert.Empty(_node.Pooled);
    }

    [Fact]
    public void ThePoolIsBoundedForEachPayerAndInAllAndABlockTakesItsShare()
    {
        // Signatures are not the pool's business, so one serves for all.
        var genesis = new Genesis(
            _node.Chain.Genesis.Settings with
            {
                Grants = [.. Enumerable.Range(1, 9).Select(payer => new Grant(Id(payer), 5_000))],
            }
        );
        using var store = new MemoryStore();
        store.Write(BlockRows.Found(genesis));
        var state = new NodeState(store, _node);
        var refusals = Enumerable
            .Range(1, 9)
            .Select(payer => Scryp(payer, 0, 1, 0))
            .Select(model =>
                Enumerable
                    .Range(0, 1_025)
                    .Select(step =>
                        state.Pool.Admit(ScrypDatagram.Parse([.. BigEndian.Bytes(Start + step), .. ScrypDatagram.Of(model)[8..]]))
                    )
                    .Select((admission, step) => $"{step} {admission.Violation?.Code}".Trim())
                    .First(outcome => outcome.Contains(' '))
            );
        Assert.Equal([.. Enumerable.Repeat("1024 too-many-waiting", 8), "0 pool-full"], refusals.ToList());
        Assert.Equal((8_192, 1_024), (state.Pool.Count, state.Template(Id(9)).Payments.Count));
    }
}
