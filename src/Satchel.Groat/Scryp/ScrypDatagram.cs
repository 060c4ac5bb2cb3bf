using Satchel.Keys;

namespace Satchel.Groat;

/// <summary>
/// The UDP datagram of the scryp coin: time (8), amount (4), payee's key (32), payer's key (32) and a signature over those 76 bytes.
/// With <see cref="PaymentKind.Scryp"/> in front it is a Groat payment.
/// </summary>
internal static class ScrypDatagram
{
    public const int Size = Payment.Size - 1;
    public const int DefaultPort = 6882;
    public const int AmountOffset = 8;
    public const int PayeeOffset = 12;
    public const int PayerOffset = 44;
    public const int SignatureOffset = 76;

    /// <summary>The payment that a datagram stands for. It copies the bytes, and judges nothing but their number.</summary>
    public static Payment Parse(ReadOnlySpan<byte> datagram) =>
        datagram.Length == Size
            ? Payment.Parse((byte[])[(byte)PaymentKind.Scryp, .. datagram])
            : throw SatchelException.BadInput("bad-datagram", $"A scryp datagram has {Size} bytes; this has {datagram.Length:N0}.");

    public static Payment Sign(long time, uint amount, ReadOnlySpan<byte> payeeKey, ReadOnlySpan<byte> privateKey)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(payeeKey.Length, Payment.KeySize);
        byte[] signable = [.. BigEndian.Bytes(time), .. BigEndian.Bytes(amount), .. payeeKey, .. Ed25519.PublicKey(privateKey)];
        return Parse([.. signable, .. Ed25519.Sign(signable, privateKey)]);
    }

    /// <summary>A scryp payment as it travels over UDP.</summary>
    public static ReadOnlySpan<byte> Of(Payment payment) => payment.Bytes[1..];

    /// <summary>A scryp signature names no network, so it can be judged without one.</summary>
    public static bool Verifies(Payment payment) =>
        Ed25519.Verify(Of(payment)[..SignatureOffset], payment.Signature, payment.Terms.PayerKey);

    public static uint ParseAmount(string text)
    {
        var amount = Amount.Parse(text, Coin.Asset);
        return amount.Units > 0 && amount.Units <= uint.MaxValue
            ? (uint)amount.Units
            : throw SatchelException.BadInput(
                "bad-amount",
                $"A scryp datagram carries from 1 unit to {Coin.Of(uint.MaxValue)}, not {amount}. "
                    + "A bare number counts groats; for units, write '5 units'."
            );
    }

    public static byte[] ParsePayee(string text)
    {
        text = text.Trim();
        if (text.Length != 2 * Payment.KeySize || !text.All(char.IsAsciiHexDigit))
        {
            throw SatchelException.BadInput(
                "bad-payee",
                text.StartsWith("groat1", StringComparison.OrdinalIgnoreCase)
                        ? "A scryp datagram holds the payee's public key. An address is only a hash of that key, and cannot be turned back. "
                            + "Ask the payee for the key's 64 hex digits, or pay the address with 'satchel send'."
                    : text is "unit" or "units" or "groat" or "groats"
                        ? $"An amount and its unit are one argument: put quotes around '5 {text}'."
                    : $"The payee must be a public key of 64 hex digits, without 0x; this has {text.Length:N0} characters. Copy it again."
            );
        }

        return text.Any(digit => digit != '0')
            ? Convert.FromHexString(text)
            : throw SatchelException.Failed("burn-address", "Nobody can spend from a public key that is made of zeros. Check the payee.");
    }
}
