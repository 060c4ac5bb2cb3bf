using System.Security.Cryptography;

namespace Satchel.Keys;

/// <summary>Electrum's seeds, since its version 2.0, use BIP39's words but another check and other keys.</summary>
internal static class ElectrumSeed
{
    /// <summary>Whether the words' HMAC starts with the version of a standard (01), segwit (100) or two-factor (101, 102) wallet.</summary>
    public static bool Matches(string[] words)
    {
        if (words.Length is < 12 or > 25)
        {
            return false;
        }

        // Electrum hashes the text without combining marks, and without spaces in Chinese, Japanese and Korean.
        var space = words.All(word => word[0] >= '\u1100') ? "" : " ";
        using var text = Secret.FromText(string.Concat(string.Join(space, words).Where(c => NormalizationTable.RankOf(c) == 0)));
        return HMACSHA512.HashData("Seed version"u8, text.Bytes) is [0x01, ..] or [0x10, < 0x30, ..];
    }
}
