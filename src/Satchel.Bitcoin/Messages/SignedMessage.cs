namespace Satchel.Bitcoin;

/// <summary>Chooses between the two forms of a signed message: by the account when signing, by the signature when checking.</summary>
internal static class SignedMessage
{
    /// <summary>Far above the largest witness that nodes relay.</summary>
    public const int MaxLength = 32 * 1024;

    public static string Sign(Network network, Account account, IKeySource keys, ReadOnlySpan<byte> message) =>
        account.Scheme.Name == "taproot"
            ? Bip322.Sign(network, account, keys, message)
            : ClassicMessage.Sign(network, account, keys, message);

    /// <summary>False for a wrong signature; throws for text that is no signature, or one that cannot be checked.</summary>
    public static bool Verify(Network network, Address address, ReadOnlySpan<byte> message, string signature)
    {
        if (signature.Length > MaxLength)
        {
            throw Malformed($"it is longer than the limit of {MaxLength:N0} characters");
        }

        var text = signature.Trim();
        var variant = text[..Math.Min(3, text.Length)];
        if (variant is "ful" or "pof")
        {
            throw Bip322.Unsupported($"BIP322's {(variant == "ful" ? "full" : "proof of funds")} variant");
        }

        var buffer = new byte[text.Length];
        var isSimple = variant == Bip322.Prefix;
        if (!Convert.TryFromBase64String(isSimple ? text[3..] : text, buffer, out var length) || length == 0)
        {
            throw Malformed(text.Length == 0 ? "it is empty" : "it is not Base64");
        }

        // Wallets that follow BIP322's earlier text write no prefix.
        var bytes = buffer[..length];
        return !isSimple && bytes is [>= 27 and <= 42, .. { Length: 64 }]
            ? ClassicMessage.Verify(network, address, message, bytes)
            : Bip322.Verify(Destination.Parse(network, address.Text).Script, message, bytes);
    }

    public static SatchelException Malformed(string why) =>
        SatchelException.BadInput("bad-signature", $"That is not a message's signature: {why}. Copy it again, whole.");
}
