namespace Satchel.Ethereum;

/// <summary>Explains an address and judges its EIP-55 checksum.</summary>
internal static class AddressDecoder
{
    public const string Kind = "ethereum-address";

    public static Explanation? Read(Specimen specimen)
    {
        if (specimen is not { Form: SpecimenForm.Text, Text: { } text })
        {
            return null;
        }

        var digits = Hex.Strip0x(text).ToString();
        var good = digits.TakeWhile(char.IsAsciiHexDigit).Count();
        if (digits.Length != 2 * EthereumAddress.Length || good < digits.Length)
        {
            var why = good < digits.Length ? "this character is not a hex digit" : $"it has {good} hex digits, and an address has 40";
            var fault = new Fault(text.Length - digits.Length + Math.Min(good, 2 * EthereumAddress.Length), why);
            return specimen.IsInsisted ? new Explanation(Kind, "This is not an Ethereum address.", []) { Fault = fault } : null;
        }

        var bytes = Convert.FromHexString(digits);
        var address = EthereumAddress.FromBytes(bytes);
        var checksum =
            address.Text.EndsWith(digits, StringComparison.Ordinal) ? "valid"
            : digits.Any(char.IsLower) && digits.Any(char.IsUpper) ? "invalid"
            : "none";

        // Showing a mistyped address with its capitals put right would make the mistake pass every later check.
        var shown = checksum == "invalid" ? "0x" + digits : address.Text;
        return new Explanation(
            Kind,
            $"{shown} is an Ethereum address{(checksum == "invalid" ? " with a bad checksum" : "")}.",
            [
                new("account", shown, 0, bytes.Length, "The last 20 bytes of Keccak-256 of a public key, or of how a contract was made."),
                new("checksum", checksum, bytes.Length, 0, "Not stored: it lies in which letters are capitals (EIP-55)."),
            ]
        )
        {
            Bytes = bytes,
            Warnings =
                checksum == "invalid" ? ["The capitals do not match the checksum (EIP-55), so a character is probably wrong."]
                : address == EthereumAddress.Zero ? ["This is the zero address, whose key nobody holds: what is sent there is lost."]
                : [],
        };
    }
}
