using static Satchel.Core.Worked;

namespace Satchel.Keys;

/// <summary>The parts of a bech32 (BIP173) or bech32m (BIP350) address.</summary>
internal static class Bech32Steps
{
    private const string Alphabet = "qpzry9x8gf2tvdw0s3jn54khce6mua7l";
    private const int ChecksumLength = 6;

    public static Field[] Of(string prefix, string address, string variant)
    {
        var data = address[(prefix.Length + 1)..^ChecksumLength];
        return
        [
            Step("prefix", prefix, "Names the network, so that an address of another one is refused."),
            Step(
                "5-bit groups",
                string.Join(' ', data.Select(letter => Alphabet.IndexOf(letter))),
                "The version, if there is one, then the bytes cut into numbers of 5 bits. Zero bits fill the last."
            ),
            Step("characters", data, $"Each number picks a character of {Alphabet}, counting from 0."),
            Step(
                "checksum",
                address[^ChecksumLength..],
                $"The {variant} code of prefix and groups. It catches up to four wrong characters."
            ),
            Step("address", address, "The prefix, a 1, the characters and the checksum."),
        ];
    }
}
