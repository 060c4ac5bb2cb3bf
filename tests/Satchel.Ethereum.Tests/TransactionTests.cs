using System.Globalization;
using System.Numerics;
using System.Text.Json;
using CsCheck;

namespace Satchel.Ethereum.Tests;

public sealed class TransactionTests
{
    private static readonly Asset Ether = new("ETH", 18);

    private static readonly Gen<(byte[] Key, EthereumTransaction Transaction)> Random =
        from key in Gen.Byte.Array[32]
        from type in Gen.Int[0, 2]
        from chainId in Number(6)
        from nonce in Number(6)
        from tip in Number(8)
        from margin in Number(8)
        from gas in Number(4)
        from to in Gen.Byte.Array[21]
        from value in Number(32)
        from data in Gen.OneOf(Gen.Byte.Array[0, 2], Gen.Byte.Array[50, 300])
        select (
            key,
            new EthereumTransaction(
                (TransactionType)type,
                type == 0 && chainId.IsZero ? null : (ulong)chainId,
                (ulong)nonce,
                type == 2 ? new GasPrice(tip + margin, tip) : GasPrice.Flat(tip),
                (ulong)gas,
                to[20] < 32 ? null : EthereumAddress.FromBytes(to.AsSpan(0, 20)),
                value,
                data
            )
        );

    [Fact]
    public async Task TwoThousandRandomTransactionsAreThoseOfEthers()
    {
        var samples = Random.Take(2000);

        var theirs = (
            await Peers.OracleAsync(
                "ethereum-transactions",
                samples.Select(sample => new
                {
                    key = Hex.Encode0x(sample.Key),
                    type = (int)sample.Transaction.Type,
                    chainId = $"{sample.Transaction.ChainId ?? 0}",
                    nonce = sample.Transaction.Nonce,
                    cap = $"{sample.Transaction.Price.Cap}",
                    tip = $"{sample.Transaction.Price.Tip}",
                    gasLimit = $"{sample.Transaction.Gas}",
                    to = sample.Transaction.To?.Text,
                    value = $"{sample.Transaction.Value}",
                    data = Hex.Encode0x(sample.Transaction.Data),
                })
            )
        ).EnumerateArray().ToList();

        var ours = samples.ConvertAll(sample => new DecodedTransaction(sample.Transaction.Sign(sample.Key)));
        Assert.Equal(
            theirs.Select(tx => (tx.Text("raw"), tx.Text("hash"), tx.Text("from"))),
            ours.Select(tx => (Hex.Encode0x(tx.Bytes), tx.Id, tx.Sender!.Value.Text))
        );
        Assert.Equal(theirs.Select(tx => tx.Text("unsigned")), samples.Select(sample => Hex.Encode0x(sample.Transaction.SigningBytes())));
        Assert.Contains(ours, tx => tx.Parts[^2].Item.Payload.Length < 32);
        Assert.Contains(ours, tx => tx.Parts[^1].Item.Payload.Length < 32);
    }

    [Fact]
    public void TheExplanationCoversEveryByteSignedOrNot() =>
        Random.ForAll(
            sample =>
            {
                foreach (var bytes in (byte[][])[sample.Transaction.SigningBytes(), sample.Transaction.Sign(sample.Key)])
                {
                    var decoded = new DecodedTransaction(bytes);
                    decoded.Explain(Ether).Covers(bytes.Length);
                    Assert.Equal(sample.Transaction.SigningBytes(), decoded.Transaction.SigningBytes());
                }
            },
            count: 200
        );

    [Fact]
    public void TheEip155VectorPasses()
    {
        var vector = Vectors.Json("ethereum/eip155.json");
        var unsigned = new DecodedTransaction(Hex.Parse(vector.Text("signingData"), "It")).Transaction;

        Assert.Equal((1UL, 9UL, BigInteger.Pow(10, 18)), (unsigned.ChainId, unsigned.Nonce, unsigned.Value));
        Assert.Equal(Hex.Parse(vector.Text("signedTransaction"), "It"), unsigned.Sign(Hex.Parse(vector.Text("privateKey"), "It")));
    }

    [Fact]
    public void TransactionsFromBeforeEip155AreReadAndWarnedOf() =>
        Assert.All(Vectors.Json("ethereum/txtest.json").EnumerateArray(), vector =>
        {
            var decoded = new DecodedTransaction(Convert.FromHexString(vector.Text("signed")));
            Assert.Equal(
                EthereumAddress.FromPublicKey(Keys.Secp256k1.PublicKey(Convert.FromHexString(vector.Text("key")))),
                decoded.Sender
            );
            Assert.Equal(
                (NumberOf(vector, "value"), NumberOf(vector, "gasprice")),
                (decoded.Transaction.Value, decoded.Transaction.Price.Cap)
            );
            Assert.Contains(decoded.Explain(Ether).Warnings, warning => warning.Contains("replay protection"));
        });

    [Fact]
    public void NoBytesCrashTheDecoder() =>
        Seeded
            .Mutations([.. Random.Take(30).Select(sample => sample.Transaction.Sign(sample.Key))])
            .NeverCrashes(bytes => new DecodedTransaction(bytes).Explain(Ether).Covers(bytes.Length));

    private static BigInteger NumberOf(JsonElement vector, string name) =>
        BigInteger.Parse(vector.GetProperty(name).GetRawText(), CultureInfo.InvariantCulture);

    private static Gen<BigInteger> Number(int maxBytes) => Gen.Byte.Array[0, maxBytes].Select(bytes => Word.ToNumber(bytes));
}
