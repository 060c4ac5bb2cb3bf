namespace Satchel.Groat;

/// <summary>The 77 bytes of a payment that its payer signs: kind, payer's key, payee, amount, fee and nonce.</summary>
internal sealed class PaymentTerms(ReadOnlyMemory<byte> bytes)
{
    public const int Size = 77;

    /// <summary>Where the terms start in <see cref="Signable"/>.</summary>
    public const int SignableOffset = 48;

    public static ReadOnlySpan<byte> Tag => "groat payment v1"u8;

    public ReadOnlySpan<byte> Bytes => bytes.Span;

    public PaymentKind Kind => (PaymentKind)Bytes[0];

    public ReadOnlySpan<byte> PayerKey => Bytes.Slice(1, Payment.KeySize);

    public AccountId Payer { get; } = AccountId.OfKey(bytes.Span.Slice(1, Payment.KeySize));

    public AccountId Payee => AccountId.Read(Bytes[33..]);

    public ulong Amount => BigEndian.UInt64(Bytes[53..]);

    public ulong Fee => BigEndian.UInt64(Bytes[61..]);

    public ulong Nonce => BigEndian.UInt64(Bytes[69..]);

    public static PaymentTerms Create(ReadOnlySpan<byte> payerKey, AccountId payee, ulong amount, ulong fee, ulong nonce)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(payerKey.Length, Payment.KeySize);
        return new PaymentTerms((byte[])
        [
            (byte)PaymentKind.Standard, .. payerKey, .. payee.ToBytes(),
            .. BigEndian.Bytes(amount), .. BigEndian.Bytes(fee), .. BigEndian.Bytes(nonce),
        ]);
    }

    /// <summary>What the signature covers. The genesis hash in it makes a payment good on one network only.</summary>
    public byte[] Signable(Hash genesis) => [.. Tag, .. genesis.ToBytes(), .. Bytes];

    public Effect ToEffect() => new(Payer.Address, Payee.Address, Coin.Of(Amount), Coin.Of(Fee), [Nonces.Claim(Payer.Address, Nonce)]);
}
