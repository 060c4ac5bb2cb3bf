using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;

namespace Satchel.Ethereum.Tests;

public sealed class RlpTests
{
    [Fact]
    public void TheValidVectorsEncodeAndDecode()
    {
        var vectors = Vectors.Json("ethereum/rlp_valid.json").EnumerateObject().Select(vector => vector.Value).ToList();
        Assert.Equal(28, vectors.Count);
        Assert.All(vectors, vector =>
        {
            var bytes = Hex.Parse(vector.Text("out"), "It");
            Assert.Equal(bytes, Encode(vector.GetProperty("in")));
            Assert.Equal(bytes, Encode(Rlp.Decode(bytes)));
        });
    }

    [Fact]
    public void TheInvalidVectorsAreRefused()
    {
        var vectors = Vectors
            .Json("ethereum/rlp_invalid.json")
            .EnumerateObject()
            .Select(vector => Hex.Parse(vector.Value.Text("out"), "It"))
            .ToList();
        Assert.Equal(26, vectors.Count);
        Assert.All(vectors, bytes => Refused("bad-rlp", () => Rlp.Decode(bytes)));
    }

    [Fact]
    public void WhateverDecodesHasOneEncoding() =>
        Seeded
            .Mutations(Rlp.List(Rlp.Number(5), Rlp.List(Rlp.Bytes(new byte[60]), Rlp.List()), Rlp.Number(300)))
            .NeverCrashes(bytes => Assert.Equal(bytes, Encode(Rlp.Decode(bytes))));

    [Fact]
    public void NestingIsLimited() =>
        Assert.Contains(
            "nested",
            Refused("bad-rlp", () => Rlp.Decode(Enumerable.Range(0, Rlp.MaxDepth).Aggregate(Rlp.List(), (inner, _) => Rlp.List(inner))))
        );

    private static byte[] Encode(RlpItem item) => item.Items is { } items ? Rlp.List(items.Select(Encode)) : Rlp.Bytes(item.Payload.Span);

    private static byte[] Encode(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Array => Rlp.List(value.EnumerateArray().Select(Encode)),
            JsonValueKind.Number => Rlp.Number(value.GetInt64()),
            _ when value.GetString() is ['#', .. var digits] => Rlp.Number(BigInteger.Parse(digits, CultureInfo.InvariantCulture)),
            _ => Rlp.Bytes(Encoding.UTF8.GetBytes(value.GetString()!)),
        };
}
