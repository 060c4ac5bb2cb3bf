using CsCheck;

namespace Satchel.Groat.Node.Tests;

public sealed class PoolTests
{
    private readonly TestChain _chain = new();
    private NodeState _node;

    public PoolTests()
    {
        _chain.Extend(_chain.Pay(1, 2, 299, 0), _chain.Pay(1, 3, 299, 1));
        _node = new NodeState(_chain.Store, new StoppedClock());
    }

    [Fact]
    public void ABlockTakesTheHighestFeesButEachAccountInOrder()
    {
        Payment[] expected = [Pay(3, 0, fee: 7), Pay(1, 2, fee: 5), Pay(2, 0, fee: 1), Pay(2, 1, fee: 90)];

        Assert.All(expected.Reverse().Append(Pay(3, 2, fee: 99)), payment => Assert.Equal("new", Submit(payment)));

        Assert.Equal(expected, _node.Template(TestChain.Id(9)).Payments);
        Assert.Equal("known", Submit(expected[0]));
    }

    [Fact]
    public void AReplacementPaysATenthMoreAndAllMustFitTheBalance()
    {
        var (first, better) = (Pay(2, 0, fee: 100), Pay(2, 0, fee: 110));

        Assert.Equal(
            ["new", Policy.ReplacementUnderpriced, "new", Rule.InsufficientFunds, "new", Rule.NonceUsed, Policy.EmptyPayment],
            new[]
            {
                first,
                Pay(2, 0, fee: 109),
                better,
                Pay(2, 1, fee: 188),
                Pay(2, 1, fee: 187),
                Pay(1, 0),
                _chain.Pay(7, 8, 0, 0, fee: 0),
            }.Select(Submit)
        );
        Assert.Equal((null, better), (_node.Pool.Find(first.Id), _node.Pool.Find(better.Id)));
    }

    [Fact]
    public void PaymentsBehindAGapAreBoundedAndExpireAfterFiftyBlocks()
    {
        _node = new NodeState(_chain.Store, new StoppedClock(), new PoolLimits { WaitingPerAccount = 2 });
        Assert.Equal(["new", "new", Policy.TooManyWaiting, "new"], new[] { Pay(2, 1), Pay(2, 5), Pay(2, 6), Pay(3, 0) }.Select(Submit));

        for (var block = 1; block <= 50; block++)
        {
            Assert.Equal(3, _node.Pool.Count);
            _node.Add(_chain.Mine(_chain.Tip));
        }

        Assert.Equal(TestChain.Id(3), Assert.Single(_node.Pool.Payments).Terms.Payer);
    }

    [Fact]
    public void AFullPoolEvictsWhatWaitsAndThenTheCheapest()
    {
        _node = new NodeState(_chain.Store, new StoppedClock(), new PoolLimits { Payments = 3 });
        Payment[] payments =
        [
            Pay(2, 0, fee: 5),
            Pay(3, 4, fee: 50),
            Pay(1, 2, fee: 2),
            Pay(2, 1, fee: 3),
            Pay(3, 0, fee: 2),
            Pay(3, 0, fee: 4),
        ];

        Assert.Equal(["new", "new", "new", "new", Policy.PoolFull, "new"], payments.Select(Submit));

        Assert.Equal([3UL, 4, 5], _node.Pool.Payments.Select(payment => payment.Fee).Order().ToList());
    }

    [Fact]
    public void AReorganisationReturnsPaymentsEvenThoseThatItLeftUnfunded()
    {
        var fork = _chain.Tip;
        var (funding, onward, pooled) = (_chain.Pay(2, 5, 100, 0), _chain.Pay(5, 6, 50, 0), Pay(2, 1));
        _node.Add(_chain.Mine(fork, [funding, onward]));
        Submit(pooled);

        var rival = _chain.Mine(fork);
        _node.Add(rival);
        _node.Add(_chain.Mine(rival.Hash));

        Assert.Equal([funding.Id, pooled.Id], _node.Pool.Payments.Select(payment => payment.Id));
        _node.Add(_chain.Mine(_chain.Tip, [funding]));
        Assert.Equal(new[] { pooled.Id, onward.Id }.ToHashSet(), [.. _node.Pool.Payments.Select(payment => payment.Id)]);
    }

    [Fact]
    public void WhateverArrivesEveryTemplateIsAValidBlock()
    {
        _node = new NodeState(_chain.Store, new StoppedClock(), new PoolLimits { Payments = 8 });
        var mined = 0;
        foreach (
            var (payer, ahead, amount, action) in Gen.Select(Gen.Int[1, 3], Gen.ULong[0, 3], Gen.ULong[1, 120], Gen.Int[0, 11]).Take(400)
        )
        {
            var account = _node.Reader.Account(TestChain.Id(payer));
            var payment = _chain.Pay(payer, (payer % 3) + 1, amount, account.Nonce + ahead, fee: amount % 2);
            if (action > 1)
            {
                Submit(payment);
                Assert.InRange(_node.Pool.Count, 0, 8);
                Assert.Equal(
                    _node.Pool.Payments.Sum(other =>
                        other.Terms.Payer == TestChain.Id(1) ? -(long)(other.Terms.Amount + other.Fee)
                        : other.Terms.Payee == TestChain.Id(1) ? (long)other.Terms.Amount
                        : 0
                    ),
                    _node.Pool.PendingChange(TestChain.Id(1))
                );
                continue;
            }

            // Either our own block, or a stranger's that pays something else.
            Payment[] payments =
                action == 0 ? [.. _node.Template(TestChain.Id(9)).Payments]
                : StateRules.Check(payment.Terms, account) is null ? [payment]
                : [];
            Assert.Equal(Fate.Best, _node.Add(_chain.Mine(_chain.Tip, payments)).Fate);
            Assert.All(_node.Pool.Payments, left => Assert.True(left.Terms.Nonce >= _node.Reader.Account(left.Terms.Payer).Nonce));
            mined += payments.Length;
        }

        Assert.True(mined > 30);
    }

    private Payment Pay(int payer, ulong nonce, ulong fee = 1) => _chain.Pay(payer, 8, 1, nonce, fee);

    private string Submit(Payment payment) =>
        _node.Submit(payment) is var admission && admission.IsNew ? "new" : admission.Violation?.Code ?? "known";

    private sealed class StoppedClock : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(TestChain.Now);
    }
}
