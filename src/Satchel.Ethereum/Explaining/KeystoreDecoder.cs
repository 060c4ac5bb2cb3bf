using System.Text;
using System.Text.Json;

namespace Satchel.Ethereum;

/// <summary>Explains a keystore (Web3 Secret Storage) without its password. A member's range includes the punctuation before it.</summary>
internal static class KeystoreDecoder
{
    public const string Kind = "ethereum-keystore";
    public const int MaxBytes = 64 * 1024;

    public static Explanation? Read(Specimen specimen)
    {
        if (
            specimen is not { Form: SpecimenForm.Text, Text: { } text }
            || !(specimen.IsInsisted || (text.StartsWith('{') && text.Contains("\"crypto\"", StringComparison.OrdinalIgnoreCase)))
        )
        {
            return null;
        }

        List<Field> fields = [];
        var fault =
            specimen.Bytes.Length > MaxBytes
                ? new Fault(0, $"it is larger than the limit of {MaxBytes:N0} bytes")
                : ReadMembers(specimen.Bytes, fields);
        string[] needed = ["crypto.cipher", "crypto.ciphertext", "crypto.kdf", "crypto.mac"];
        fault ??= Array.Find(needed, name => ValueOf(name) is null) is { } absent
            ? new(specimen.Bytes.Length, $"it has no {absent}")
            : null;
        var owner = ValueOf("address") is { } address ? $" that claims the address {SafeText.Clip(address)}" : "";
        var summary = fault is not null
            ? "This is not a whole Ethereum keystore."
            : $"An Ethereum keystore{owner}: a private key locked with {SafeText.Clip(ValueOf("crypto.cipher")!)} "
                + $"and a password that is stretched by {SafeText.Clip(ValueOf("crypto.kdf")!)}.";
        return new Explanation(Kind, summary, fields)
        {
            Fault = fault,
            Warnings =
                IsBelow("crypto.kdfparams.n", 16_384) || IsBelow("crypto.kdfparams.c", 100_000)
                    ? ["The password is stretched very little, so whoever has this file can try guesses quickly."]
                    : [],
        };

        string? ValueOf(string name) => fields.Find(field => field.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.Value;

        bool IsBelow(string name, long least) => long.TryParse(ValueOf(name), out var cost) && cost < least;
    }

    private static Fault? ReadMembers(byte[] bytes, List<Field> fields)
    {
        var reader = new Utf8JsonReader(bytes, new JsonReaderOptions { AllowTrailingCommas = true, MaxDepth = 16 });
        List<string> path = [];
        var end = 0;
        try
        {
            while (reader.Read())
            {
                if (reader.TokenType == JsonTokenType.PropertyName)
                {
                    path = [.. path.Take(reader.CurrentDepth - 1), SafeText.Clip(Encoding.UTF8.GetString(reader.ValueSpan), 40)];
                }
                else if (reader.TokenType is JsonTokenType.String or JsonTokenType.Number)
                {
                    // A member that the format does not define could hold anything, a secret included.
                    var name = string.Join('.', path);
                    var note = NoteOf(name.ToLowerInvariant());
                    var value = note is null ? "(not shown)" : Encoding.UTF8.GetString(reader.ValueSpan);
                    fields.Add(new(name, value, end, (int)reader.BytesConsumed - end, note ?? "Not part of the keystore format."));
                    end = (int)reader.BytesConsumed;
                }
            }
        }
        catch (JsonException)
        {
            return new Fault(end, "the JSON is cut short, malformed or nested deeper than 16 after this place");
        }

        fields.Add(new("end", "", end, bytes.Length - end, "Closes the JSON."));
        return null;
    }

    private static string? NoteOf(string path) =>
        path switch
        {
            "version" => "The version of the format.",
            "id" => "A random name for this file.",
            "address" => "A label only: without the password, nothing shows that the key is this address's.",
            "crypto.cipher" => "How the private key is encrypted.",
            "crypto.cipherparams.iv" => "The cipher's random starting value.",
            "crypto.ciphertext" => "The encrypted private key.",
            "crypto.kdf" => "The slow function that turns the password into a key.",
            "crypto.kdfparams.salt" => "Random bytes that make guesses at one file useless for another.",
            "crypto.kdfparams.dklen" => "How many bytes are made from the password.",
            "crypto.kdfparams.n" => "Scrypt's cost in time and memory.",
            "crypto.kdfparams.r" => "Scrypt's block size.",
            "crypto.kdfparams.p" => "How many times scrypt does its work.",
            "crypto.kdfparams.c" => "How many rounds PBKDF2 runs.",
            "crypto.kdfparams.prf" => "The hash that PBKDF2 repeats.",
            "crypto.mac" => "Keccak-256 of half the password's key and the ciphertext. It tells a wrong password from the right one.",
            _ => null,
        };
}
