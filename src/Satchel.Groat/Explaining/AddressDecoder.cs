namespace Satchel.Groat;

/// <summary>Explains an address. The ranges count in its text, since bech32m's characters do not fall on bytes.</summary>
internal static class AddressDecoder
{
    public const string Kind = "groat-address";

    private const string Start = "groat1";
    private const int ChecksumOffset = 38;

    public static Explanation? Read(Specimen specimen)
    {
        if (specimen is not { Form: SpecimenForm.Text, Text: { } text })
        {
            return null;
        }

        if (!text.StartsWith(Start, StringComparison.OrdinalIgnoreCase))
        {
            return specimen.IsInsisted ? Broken([], 0, $"an address starts with {Start}") : null;
        }

        var prefix = new Field("prefix", text[..Start.Length], 0, Start.Length, "The coin's name, and the 1 that ends it (BIP350).");
        try
        {
            var account = AccountId.Parse(text);
            return new Explanation(
                Kind,
                $"{account} is a Groat address.",
                [
                    prefix,
                    new(
                        "account",
                        Hex.Encode(account.ToBytes()),
                        Start.Length,
                        ChecksumOffset - Start.Length,
                        "The last 20 bytes of SHA-256 of a public key, five bits to a character."
                    ),
                    new(
                        "checksum",
                        $"{text[ChecksumOffset..]} (valid)",
                        ChecksumOffset,
                        text.Length - ChecksumOffset,
                        "Bech32m, which catches mistyped characters."
                    ),
                ]
            );
        }
        catch (SatchelException error)
        {
            return Broken([prefix], Start.Length, error.Message);
        }
    }

    private static Explanation Broken(Field[] fields, int offset, string why) =>
        new(Kind, "This is not a valid Groat address.", fields) { Fault = new Fault(offset, why) };
}
