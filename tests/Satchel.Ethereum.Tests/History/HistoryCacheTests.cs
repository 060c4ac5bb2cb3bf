using System.Text;
using CsCheck;

namespace Satchel.Ethereum.Tests;

public sealed class HistoryCacheTests
{
    private static readonly Gen<Address> Addresses = Gen.Byte.Array[20].Select(bytes => EthereumAddress.FromBytes(bytes));

    private static readonly Gen<MovementSpan> Spans = (
        from id in Gen.Byte.Array[32]
        from height in Gen.Long[0, 1L << 40]
        from parties in Addresses.Array[3]
        from has in Gen.Bool.Array[6]
        from units in Gen.ULong
        select new Movement(Hex.Encode0x(id), height, parties[0], has[0] ? parties[1] : null, has[1] ? units : null)
        {
            Token = has[2] ? parties[2] : null,
            Fee = has[3] ? units / 7 : null,
            Time = has[4] ? DateTimeOffset.FromUnixTimeSeconds(height % 2_000_000_000) : null,
            HasFailed = has[5],
        }
    )
        .List[0, 5]
        .Select(moves => new MovementSpan(3, 1L << 40, moves));

    [Fact]
    public void WhatIsWrittenIsReadBack() =>
        Spans.ForAll(
            span =>
            {
                var read = HistoryCache.Parse(HistoryCache.Format(span), "It")!;

                Assert.Equal((span.From, span.To), (read.From, read.To));
                Assert.Equal(span.Movements, read.Movements);
            },
            count: 200
        );

    [Fact]
    public void DamageGivesNothingAndANewerVersionAnError()
    {
        var content = HistoryCache.Format(Spans.Take(20).MaxBy(span => span.Movements.Count)!);

        Seeded
            .Mutations(content)
            .NeverCrashes(damaged =>
                Assert.Equal(
                    content,
                    HistoryCache.Format(HistoryCache.Parse(damaged, "It") ?? throw SatchelException.Failed("unused", "It is rebuilt."))
                )
            );
        Refused("newer-format", () => HistoryCache.Parse(Encoding.ASCII.GetBytes("satchel-history 2\n"), "It"));
    }
}
