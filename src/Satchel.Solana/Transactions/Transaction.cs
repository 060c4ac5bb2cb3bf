using Satchel.Keys;

namespace Satchel.Solana;

/// <summary>A message with its signatures, as it travels.</summary>
internal sealed record Transaction(byte[] Bytes, Message Message, byte[] MessageBytes, IReadOnlyList<byte[]> Signatures)
{
    public const int SignatureSize = 64;

    /// <summary>What one network packet holds. Only version 1 may be larger.</summary>
    public const int MaxSize = 1232;

    public const int MaxVersion1Size = 4096;

    public string Id => Base58.Encode(Signatures[0]);

    public string Base64 => Convert.ToBase64String(Bytes);

    public static SatchelException TooLarge(string size) =>
        SatchelException.BadInput(
            "transaction-too-large",
            $"The transaction would take {size} bytes, and Solana allows {MaxSize}. Nothing was signed. Shorten the memo or other text."
        );

    /// <summary>The size of the message once it is signed.</summary>
    public static int SizeOf(Message message) =>
        WireWriter.CompactSize(message.Header.Signers) + (message.Header.Signers * SignatureSize) + message.ToBytes().Length;

    /// <summary>With zeros in place of the signatures, as a simulation takes it.</summary>
    public static Transaction Unsigned(Message message) => Of(message, new byte[message.Header.Signers * SignatureSize]);

    /// <summary>Signs a message whose payer is its only signer.</summary>
    public static Transaction Sign(Message message, Secret key) =>
        message.Header.Signers == 1 && message.Payer.Bytes.SequenceEqual(Ed25519.PublicKey(key.Bytes))
            ? Of(message, Ed25519.Sign(message.ToBytes(), key.Bytes))
            : throw new InvalidOperationException("The message needs another key's signature.");

    /// <summary>A message with its signatures, one after the other. They are not checked.</summary>
    public static Transaction Of(Message message, byte[] signatures) =>
        SizeOf(message) is > MaxSize and var size
            ? throw TooLarge($"{size}")
            : Read(new WireWriter().Compact(message.Header.Signers).Bytes(signatures).Bytes(message.ToBytes()).ToArray());

    /// <summary>Reads Base64, Base58 or hex, all of which nodes and explorers print.</summary>
    public static Transaction Parse(string text)
    {
        // Hex and Base58 can be well-formed Base64 too, while a transaction all but never keeps to a narrower alphabet than its own.
        var buffer = new byte[text.Length];
        return Hex.TryDecode(text.Trim(), out var bytes) || Base58.TryDecode(text.Trim(), MaxVersion1Size, out bytes) ? Read(bytes)
            : Convert.TryFromBase64String(text, buffer, out var length) ? Read(buffer[..length])
            : throw WireReader.Malformed("the text is not Base64, Base58 or hex, or is cut short");
    }

    public static Transaction Read(byte[] bytes) => Read(bytes, new WireReader(bytes));

    /// <summary>After an error, <paramref name="wire"/> says how far the bytes made sense.</summary>
    public static Transaction Read(byte[] bytes, WireReader wire)
    {
        // From version 1 on the message comes first. No count of signatures that fits a packet has the top bit set.
        var messageFirst = bytes is [> 0x80, ..];
        var limit = messageFirst ? MaxVersion1Size : MaxSize;
        if (bytes.Length > limit && bytes[0] <= 0x81)
        {
            throw WireReader.Malformed($"it has {bytes.Length} bytes, and the limit is {limit}");
        }

        var signatures = messageFirst ? [] : ReadSignatures(wire.Compact("the signatures"));
        var start = wire.Offset;
        var message = MessageReader.Read(wire);
        var signed = bytes[start..wire.Offset];
        signatures = messageFirst ? ReadSignatures(message.Header.Signers) : signatures;
        wire.RequireEnd();
        return messageFirst != (message.Version == MessageVersion.V1) ? throw WireReader.Malformed("version 1 has its signatures last")
            : signatures.Count != message.Header.Signers
                ? throw WireReader.Malformed($"it has {signatures.Count} signatures where its header asks for {message.Header.Signers}")
            : new Transaction(bytes, message, signed, signatures);

        List<byte[]> ReadSignatures(int count) => WireReader.Repeat(count, () => wire.Take(SignatureSize, "the signatures"));
    }

    public bool IsSignedBy(int signer) => Ed25519.Verify(MessageBytes, Signatures[signer], Message.Keys[signer].Bytes);

    /// <summary>Refuses a transaction that lacks any of its signatures.</summary>
    public SignedTransaction ToSigned(Asset coin)
    {
        var unsigned = Enumerable.Range(0, Signatures.Count).Where(signer => !IsSignedBy(signer)).Select(signer => Message.Keys[signer]);
        return unsigned.FirstOrDefault() is { } key
            ? throw SatchelException.BadInput("bad-signature", $"The transaction has no valid signature of {key}. Have it signed again.")
            : ToJournalled(coin);
    }

    /// <summary>As <see cref="ToSigned"/>, for a transaction whose signatures have been checked.</summary>
    public SignedTransaction ToJournalled(Asset coin) =>
        new(Id, Base64, Message.EffectOf(new Glossary(coin)))
        {
            UnsignedId = UnsignedTransaction.IdOf(Message.Payer.Address, MessageBytes),
        };
}
