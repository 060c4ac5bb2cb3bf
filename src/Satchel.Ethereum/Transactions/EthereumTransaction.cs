using System.Numerics;
using Satchel.Keys;

namespace Satchel.Ethereum;

/// <summary>The transaction types of EIP-2718.</summary>
internal enum TransactionType
{
    Legacy = 0,

    /// <summary>EIP-2930.</summary>
    AccessList = 1,

    /// <summary>EIP-1559.</summary>
    FeeMarket = 2,

    /// <summary>EIP-4844.</summary>
    Blob = 3,

    /// <summary>EIP-7702.</summary>
    SetCode = 4,
}

/// <summary>What a unit of gas may cost. Without a fee market, both are the one gas price.</summary>
internal readonly record struct GasPrice(BigInteger Cap, BigInteger Tip)
{
    public static GasPrice Flat(BigInteger price) => new(price, price);
}

/// <summary>A transaction without its signature. <paramref name="ChainId"/> is null for a legacy one from before EIP-155.</summary>
internal sealed record EthereumTransaction(
    TransactionType Type,
    ulong? ChainId,
    ulong Nonce,
    GasPrice Price,
    ulong Gas,
    Address? To,
    BigInteger Value,
    byte[] Data
)
{
    /// <summary>The encoded fields that typed transactions have after the data; by default an empty access list.</summary>
    public IReadOnlyList<byte[]> Extras { get; init; } = [Rlp.List()];

    /// <summary>The most that blobs can cost, on top of gas.</summary>
    public BigInteger BlobFee { get; init; }

    public BigInteger MaxFee => (Price.Cap * Gas) + BlobFee;

    /// <summary>The bytes whose hash is signed. EIP-155 has a legacy transaction carry its chain id where the signature will go.</summary>
    public byte[] SigningBytes() => Encode(Type == TransactionType.Legacy && ChainId is { } id ? [id, 0, 0] : []);

    public byte[] Sign(ReadOnlySpan<byte> privateKey)
    {
        var (signature, parity) = Secp256k1.Sign(Keccak.Hash(SigningBytes()), privateKey);
        return WithSignature(signature, parity);
    }

    /// <summary>The signed bytes, given r and s.</summary>
    public byte[] WithSignature(byte[] signature, int parity)
    {
        BigInteger v =
            Type != TransactionType.Legacy ? parity
            : ChainId is { } id ? ((BigInteger)id * 2) + 35 + parity
            : 27 + parity;
        return Encode([v, Word.ToNumber(signature.AsSpan(0, 32)), Word.ToNumber(signature.AsSpan(32))]);
    }

    /// <summary>The bytes, ending in these numbers: v, r and s for a signed transaction.</summary>
    public byte[] Encode(BigInteger[] ending)
    {
        byte[][] call = [Rlp.Number(Price.Cap), Rlp.Number(Gas), Rlp.Bytes(To?.ToBytes()), Rlp.Number(Value), Rlp.Bytes(Data)];
        if (Type == TransactionType.Legacy)
        {
            return Rlp.List([Rlp.Number(Nonce), .. call, .. ending.Select(Rlp.Number)]);
        }

        byte[][] tip = Type == TransactionType.AccessList ? [] : [Rlp.Number(Price.Tip)];
        return
        [
            (byte)Type,
            .. Rlp.List([Rlp.Number(ChainId ?? 0), Rlp.Number(Nonce), .. tip, .. call, .. Extras, .. ending.Select(Rlp.Number)]),
        ];
    }
}
