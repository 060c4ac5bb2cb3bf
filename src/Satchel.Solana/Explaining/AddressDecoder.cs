using Satchel.Keys;

namespace Satchel.Solana;

/// <summary>Explains an address: whether a key can sign for it, and whether it is a known program.</summary>
internal static class AddressDecoder
{
    public const string Kind = "solana-address";

    public static Explanation? Read(Specimen specimen)
    {
        if (specimen is not { Form: SpecimenForm.Text, Text: { } text })
        {
            return null;
        }

        if (Parse(text) is not { } key)
        {
            // The text is not quoted: what is too long for an address may be a private key.
            var fault = Base58.IndexOfForeign(text) is >= 0 and var at
                ? new Fault(at, "this character is not one of Base58's")
                : new Fault(0, $"its {text.Length} characters do not spell the {Pubkey.Size} bytes of an address");
            return specimen.IsInsisted ? new Explanation(Kind, "This is not a Solana address.", []) { Fault = fault } : null;
        }

        var (isOnCurve, program) = (ProgramAddress.IsOnCurve(key), ProgramIds.NameOf(key));
        var what =
            program is not null ? $"the address of Solana's {program} program"
            : isOnCurve ? "a Solana address on the Ed25519 curve, as a wallet's is"
            : "a Solana address off the Ed25519 curve, so no private key signs for it";
        return new Explanation(
            Kind,
            $"{key} is {what}.",
            [
                new(
                    "key",
                    Hex.Encode(key.Bytes),
                    0,
                    Pubkey.Size,
                    "Written in Base58 with no checksum, so a typing mistake can go unnoticed."
                ),
                new(
                    "on curve",
                    isOnCurve ? "yes" : "no",
                    Pubkey.Size,
                    0,
                    "Public keys are on the curve; addresses that programs derive are off it."
                ),
                .. program is null ? [] : new[] { new Field("program", program, Pubkey.Size, 0, "It has this address on every cluster.") },
            ]
        )
        {
            Bytes = key.Bytes.ToArray(),
        };
    }

    private static Pubkey? Parse(string text)
    {
        try
        {
            return text.Length is >= 32 and <= 44 ? Pubkey.Parse(text) : null;
        }
        catch (SatchelException)
        {
            return null;
        }
    }
}
