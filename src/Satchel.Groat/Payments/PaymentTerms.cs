namespace Satchel.Groat;

/// <summary>
/// The first 77 bytes of a payment: its kind, then what its payer signs. A standard payment has payer's key, payee, amount, fee and
/// nonce there, and a scryp payment the fields of its <see cref="ScrypDatagram"/>.
/// </summary>
internal sealed class PaymentTerms
{
    public const int Size = 77;

    /// <summary>Where a standard payment's terms start in <see cref="Signable"/>.</summary>
    public const int SignableOffset = 48;

    private readonly ReadOnlyMemory<byte> _bytes;

    public PaymentTerms(ReadOnlyMemory<byte> bytes)
    {
        _bytes = bytes;
        Payer = AccountId.OfKey(PayerKey);
    }

    public static ReadOnlySpan<byte> Tag => "groat payment v1"u8;

    public ReadOnlySpan<byte> Bytes => _bytes.Span;

    public PaymentKind Kind => (PaymentKind)Bytes[0];

    public bool IsScryp => Kind == PaymentKind.Scryp;

    public ReadOnlySpan<byte> PayerKey => Bytes.Slice(IsScryp ? 1 + ScrypDatagram.PayerOffset : 1, Payment.KeySize);

    public AccountId Payer { get; }

    /// <summary>Only a scryp payment names its payee by key; for any other this is empty.</summary>
    public ReadOnlySpan<byte> PayeeKey => IsScryp ? Bytes.Slice(1 + ScrypDatagram.PayeeOffset, Payment.KeySize) : [];

    public AccountId Payee => IsScryp ? AccountId.OfKey(PayeeKey) : AccountId.Read(Bytes[33..]);

    public ulong Amount => IsScryp ? BigEndian.UInt32(Bytes[(1 + ScrypDatagram.AmountOffset)..]) : BigEndian.UInt64(Bytes[53..]);

    public ulong Fee => FeeOf(Bytes);

    /// <summary>The number that lets the payment work once. A scryp payment's time does that job, and stands in here.</summary>
    public ulong Nonce => IsScryp ? (ulong)Time : BigEndian.UInt64(Bytes[69..]);

    /// <summary>A scryp payment's time, negative from 2^63 on as a block's is; zero for any other payment.</summary>
    public long Time => IsScryp ? BigEndian.Int64(Bytes[1..]) : 0;

    /// <summary>A payment's fee, without the hashing that reading all of it takes.</summary>
    public static ulong FeeOf(ReadOnlySpan<byte> bytes) => bytes[0] == (byte)PaymentKind.Scryp ? 0 : BigEndian.UInt64(bytes[61..]);

    public static PaymentTerms Create(ReadOnlySpan<byte> payerKey, AccountId payee, ulong amount, ulong fee, ulong nonce)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(payerKey.Length, Payment.KeySize);
        return new PaymentTerms(
            (byte[])
                [
                    (byte)PaymentKind.Standard,
                    .. payerKey,
                    .. payee.ToBytes(),
                    .. BigEndian.Bytes(amount),
                    .. BigEndian.Bytes(fee),
                    .. BigEndian.Bytes(nonce),
                ]
        );
    }

    /// <summary>What the signature covers. The genesis hash makes a standard payment good on one network only; scryp has none.</summary>
    public byte[] Signable(Hash genesis) => IsScryp ? [.. Bytes[1..]] : [.. Tag, .. genesis.ToBytes(), .. Bytes];

    /// <summary>It leaves out the payer's key, which a prepared payment may lack.</summary>
    public string UnsignedId(Address payer) => UnsignedTransaction.IdOf(payer, IsScryp ? Bytes : Bytes[(1 + Payment.KeySize)..]);

    /// <summary><paramref name="payer"/> is needed only where the terms lack the payer's key.</summary>
    public Effect ToEffect(Address? payer = null)
    {
        var from = payer ?? Payer.Address;
        return new(from, Payee.Address, Coin.Of(Amount), Coin.Of(Fee), [IsScryp ? $"{from}@{Time}" : Nonces.Claim(from, Nonce)]);
    }
}
