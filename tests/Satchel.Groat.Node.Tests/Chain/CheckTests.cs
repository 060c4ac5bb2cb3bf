namespace Satchel.Groat.Node.Tests;

public sealed class CheckTests
{
    private readonly TestChain _chain = new();
    private readonly Block[] _blocks;

    public CheckTests() =>
        _blocks = [_chain.Genesis.Block, .. Enumerable.Range(0, 3).Select(nonce => _chain.Extend(_chain.Pay(1, 2, 10, (ulong)nonce)))];

    [Fact]
    public void ASoundChainIsCounted()
    {
        var report = _chain.Check();
        Assert.Equal(
            (null, _blocks[3].Hash, 3, 3, 1_300UL),
            (report.Fault, report.Last!.Hash, report.Payments, report.Accounts, report.Supply)
        );
    }

    [Fact]
    public void AnAlteredPaymentNamesItsBlock()
    {
        var forged = new Block(_blocks[2].Header, [_chain.Pay(1, 2, 11, 1)]);
        _chain.Store.Write([new Row(Schema.Key(Schema.Blocks, forged.Hash), forged.ToBytes())]);
        var fault = _chain.Check().Fault!;
        Assert.Equal(("merkle-mismatch", 2, forged.Hash), (fault.Violation.Code, fault.Height, fault.Block));
        Refused("damaged-chain", () => _chain.Ledger.Reader.FindPayment(_blocks[2].Payments[0].Id));
    }

    [Fact]
    public void AForgeryThatWasMinedAgainIsCaughtByItsSignature()
    {
        var bytes = _chain.Pay(1, 2, 10, 3).Bytes.ToArray();
        bytes[60]++;
        var forged = _chain.Mine(_chain.Tip, [Payment.Parse(bytes)]);
        var accounts = new AccountChanges(_chain.Ledger.Reader.Account);
        Assert.Null(StateRules.Apply(_chain.Genesis, forged, accounts));
        _chain.Store.Write([
            .. BlockRows.Keep(_chain.Ledger.Reader.Tip.Child(forged.Header), forged),
            .. BlockRows.Connect(_chain.Genesis, forged, accounts),
        ]);
        var fault = _chain.Check().Fault!;
        Assert.Equal(("bad-signature", 4), (fault.Violation.Code, fault.Height));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void ABalanceThatNoBlockGaveIsFound(int account)
    {
        _chain.Store.Write([Schema.RowOf(TestChain.Id(account), new AccountState(31, 0))]);
        var fault = _chain.Check().Fault!;
        Assert.Equal(("state-mismatch", null), (fault.Violation.Code, fault.Height));
    }

    [Fact]
    public void NoByteOfAnyRowCanBeChangedAndNoRowRemovedUnnoticed()
    {
        foreach (var row in _chain.Store.Scan([], []).ToList())
        {
            var value = row.Value!;
            var flipped = value.Select((_, place) => (byte[])[.. value[..place], (byte)(value[place] ^ 1), .. value[(place + 1)..]]);
            foreach (var wrong in flipped.Append([.. value, 0]).Append(null))
            {
                _chain.Store.Write([row with { Value = wrong }]);
                Assert.True(IsNoticed(), $"{Hex.Encode(row.Key)} was changed to {Hex.Encode(wrong)} unnoticed.");
            }

            _chain.Store.Write([row]);
        }

        Assert.False(IsNoticed());
    }

    [Fact]
    public void AnIndexEntryThatNoBlockAccountsForIsFound()
    {
        _chain.Store.Write([new Row(Schema.Key(Schema.Payments, Hash.Of([1])), Schema.Encode(new Position(1, 0)))]);
        Assert.Equal("index-mismatch", _chain.Check().Fault!.Violation.Code);
    }

    private bool IsNoticed()
    {
        try
        {
            return _chain.Check().Fault is not null;
        }
        catch (SatchelException error) when (error.Code is "damaged-chain" or "newer-format")
        {
            return true;
        }
    }
}
