using System.Numerics;
using System.Text;
using static Satchel.Wallet.Tests.JournalFolder;

namespace Satchel.Wallet.Tests;

public sealed class JournalRecordTests
{
    private static readonly Asset Coin = JournalFolder.Network.Coin;

    private static readonly JournalEntry Full = new(
        new SignedTransaction(
            "id",
            "raw",
            new Effect(new("me"), null, new Asset("T\n\"", 2, "0xtoken").FromUnits(BigInteger.Pow(2, 255)), Coin.FromUnits(7), ["a", "b"])
        )
        {
            Notes = new Dictionary<string, string> { ["height"] = "4" },
            UnsignedId = "unsigned",
        },
        DateTimeOffset.UnixEpoch.AddTicks(1),
        "batch",
        new Standing(PaymentState.Failed)
        {
            Height = 5,
            Fee = Coin.FromUnits(6),
            Time = DateTimeOffset.UnixEpoch,
            Reason = "Why.",
            Anchor = new Anchor(5, "hash"),
            IsFinal = true,
            HasExpired = true,
        }
    )
    {
        Replaces = "replaced",
        IdempotencyKey = "clé 😀",
        Intent = "intent",
        OriginalIntent = "original",
        KeyedRequest = "request",
        Network = "network",
        Endpoint = "endpoint",
        Signer = new AccountChoice("scheme", 3),
        Batch = new BatchPart("list", 2, 9, [new PaidRow("you", "1", 4, "Ann")]) { Reported = true },
        Acknowledged = true,
        Fallback = PaymentState.Forgotten,
        Reopenings = 8,
        IsDormant = true,
    };

    [Fact]
    public void AllOfAnEntryIsReadBack()
    {
        var read = JournalRecord.Parse(JournalRecord.Serialize(Full))!.ToEntry(Coin)!;

        Assert.Equal(Full, read with { Transaction = Full.Transaction, Batch = read.Batch! with { Rows = Full.Batch!.Rows } });
        Assert.Equal(Full.Effect, read.Effect with { Claims = Full.Effect.Claims });
        Assert.Equal(Full.Effect.Claims, read.Effect.Claims);
        Assert.Equal(Full.Batch.Rows, read.Batch.Rows);
        Assert.Equal(
            ("id", "raw", "4", "unsigned"),
            (read.Id, read.Transaction.Raw, read.Transaction.Notes["height"], read.Transaction.UnsignedId)
        );
    }

    [Theory]
    [InlineData("\"Unknown\"", "99")]
    [InlineData("\"5\"", "\"five\"")]
    [InlineData("\"1\"", "\"\"")]
    [InlineData("\"coin-a\"", "null")]
    [InlineData("\"me\"", "null")]
    [InlineData("\"told\":false,", "")]
    public void WellFormedJsonNeedNotBeARecord(string part, string replacement)
    {
        Assert.NotNull(JournalRecord.Parse(Encoding.UTF8.GetBytes(FirstRecord("a"))));
        Assert.Null(JournalRecord.Parse(Encoding.UTF8.GetBytes(FirstRecord("a").Replace(part, replacement))));
    }

    [Fact]
    public void AnyBytesAreNoRecordOrOneThatIsStoredAsItIs()
    {
        var read = 0;
        Seeded
            .Mutations(JournalRecord.Serialize(Full))
            .ForAll(
                bytes =>
                {
                    if (JournalRecord.Parse(bytes)?.ToEntry(Coin) is { } entry)
                    {
                        var again = JournalRecord.Parse(JournalRecord.Serialize(entry))!.ToEntry(Coin)!;
                        Assert.Equal(JournalRecord.Serialize(entry), JournalRecord.Serialize(again));
                        Assert.Equal(Tags.Of(entry), Tags.Of(again));
                        read++;
                    }
                },
                count: 2000
            );
        Assert.InRange(read, 1, 1999);
    }
}
