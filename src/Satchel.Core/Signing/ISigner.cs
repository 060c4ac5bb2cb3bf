namespace Satchel.Core;

/// <summary>
/// Makes the signatures that a transaction needs: a vault, a key server, a device. It is called with no lock held, and needs no
/// connection to a node. Satchel checks each signature against the unsigned bytes before it uses it.
/// </summary>
public interface ISigner
{
    /// <summary>One signature of 64 bytes for each of <see cref="UnsignedTransaction.Requests"/>, in their order.</summary>
    Task<IReadOnlyList<ReadOnlyMemory<byte>>> SignAsync(UnsignedTransaction transaction, CancellationToken cancellation);
}

/// <summary>How a message is to be signed. Later releases may add kinds; a signer throws for one that it does not know.</summary>
public enum SignatureKind
{
    /// <summary>ECDSA on secp256k1 over a 32-byte hash: r and then s, each as 32 big-endian bytes. Either form of s will do.</summary>
    Ecdsa,

    /// <summary>BIP340 over a 32-byte hash, by the account's key tweaked for a taproot output with no script (BIP86).</summary>
    Taproot,

    /// <summary>RFC 8032 over the whole message.</summary>
    Ed25519,
}

/// <summary>One signature that a transaction needs.</summary>
public sealed class SignatureRequest
{
    internal SignatureRequest(Account account, SignatureKind kind, ReadOnlyMemory<byte> message) =>
        (Account, Kind, Message) = (account, kind, message);

    /// <summary>Whose key signs. On Bitcoin it is the address that owns the input, with its own path.</summary>
    public Account Account { get; }

    public SignatureKind Kind { get; }

    public ReadOnlyMemory<byte> Message { get; }
}
