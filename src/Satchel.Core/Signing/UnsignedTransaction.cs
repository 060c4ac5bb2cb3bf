using System.Security.Cryptography;
using System.Text;

namespace Satchel.Core;

/// <summary>A transaction that lacks only its signatures. All that it says of itself is read from its bytes.</summary>
public abstract class UnsignedTransaction
{
    private const int SignatureLength = 64;
    private const string IdPrefix = "unsigned-";

    internal UnsignedTransaction(Network network, ReadOnlyMemory<byte> bytes) => (Network, Bytes) = (network, bytes);

    public Network Network { get; }

    /// <summary>On Bitcoin a PSBT (BIP174). Elsewhere the bytes that the signature covers.</summary>
    public ReadOnlyMemory<byte> Bytes { get; }

    public abstract IReadOnlyList<SignatureRequest> Requests { get; }

    /// <summary>The transaction, field by field.</summary>
    public abstract Explanation Explanation { get; }

    /// <summary>Names what is signed, whoever signs it. It equals <see cref="SignedTransaction.UnsignedId"/> of the result.</summary>
    internal abstract string Id { get; }

    /// <summary>The id of the bytes that a payer signs, on a chain whose own ids depend on the signature.</summary>
    internal static string IdOf(Address payer, ReadOnlySpan<byte> bytes) =>
        IdPrefix + Hex.Encode(SHA256.HashData([.. Encoding.UTF8.GetBytes(payer.Text), 0, .. bytes]).AsSpan(0, 16));

    internal static bool IsId(string id) => id.StartsWith(IdPrefix, StringComparison.Ordinal);

    /// <summary>What someone who has only the bytes is told before signing. <paramref name="tokens"/> are those known by name.</summary>
    internal abstract SigningSummary Summarize(IReadOnlyList<Asset> tokens, PaymentOptions options);

    /// <summary>Puts in the signatures, and refuses any that is not the requested key's over the requested message.</summary>
    internal abstract SignedTransaction Complete(IReadOnlyList<ReadOnlyMemory<byte>> signatures);

    private protected static SatchelException BadSignature(SignatureRequest request) =>
        SatchelException.Failed(
            "bad-signature",
            $"The signer did not return a valid signature of {request.Account.Address} for these bytes. Nothing was sent."
        );

    private protected void RequireOneForEachRequest(IReadOnlyList<ReadOnlyMemory<byte>> signatures)
    {
        if (signatures.Count != Requests.Count || signatures.Any(signature => signature.Length != SignatureLength))
        {
            throw SatchelException.Failed(
                "bad-signature",
                $"The signer must return {Requests.Count} signature{(Requests.Count == 1 ? "" : "s")} of {SignatureLength} bytes. "
                    + "Nothing was sent."
            );
        }
    }
}

/// <summary>What an unsigned transaction does, as far as its bytes tell.</summary>
internal sealed record SigningSummary(Effect Effect, IReadOnlyList<Fact> Facts, IReadOnlyList<string> Warnings);
