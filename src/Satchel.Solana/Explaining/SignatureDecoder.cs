using Satchel.Keys;

namespace Satchel.Solana;

/// <summary>Recognises a signature. Its bytes are not shown: a mistyped keypair can have the same shape, with the secret intact.</summary>
internal static class SignatureDecoder
{
    public const string Kind = "solana-signature";

    public static Explanation? Read(Specimen specimen)
    {
        if (specimen is not { Form: SpecimenForm.Text, Text: { } text })
        {
            return null;
        }

        if (!HasShape(text))
        {
            var fault = new Fault(0, "it is not the Base58 of a point of the curve and a number below the curve's order");
            return specimen.IsInsisted ? new Explanation(Kind, "This is not a Solana signature.", []) { Fault = fault } : null;
        }

        return new Explanation(
            Kind,
            "An Ed25519 signature in Base58, as names a Solana transaction. To look it up: satchel tx ID -n solana",
            [
                new("R", "32 bytes", 0, 0, "A point of the curve, which differs for each message."),
                new("S", "32 bytes", 0, 0, "A number that ties R to the message and the key. Neither of those can be read from it."),
            ]
        )
        {
            Bytes = Array.Empty<byte>(),
            Warnings = ["If this was given to you as a secret key, it is mistyped. Keep it secret, and copy it again."],
        };
    }

    /// <summary>S is little-endian and below the group's order, which is just above 2^252 (RFC 8032, 5.1.7).</summary>
    private static bool HasShape(string text)
    {
        if (!Base58.TryDecode(text, Transaction.SignatureSize, out var bytes))
        {
            return false;
        }

        using var held = Secret.Take(bytes);
        return held.Bytes is { Length: Transaction.SignatureSize } and [.., <= 0x10]
            && !Keypair.Matches(held.Bytes)
            && ProgramAddress.IsOnCurve(new Pubkey(held.Bytes[..Pubkey.Size]));
    }
}
