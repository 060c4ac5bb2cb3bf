using System.Security.Cryptography;
using Satchel.Keys;

namespace Satchel.Bitcoin;

/// <summary>Base58 of a payload and the first four bytes of its double SHA-256. The payload may be a key, so copies are zeroed.</summary>
internal static class Base58Check
{
    public static string Encode(ReadOnlySpan<byte> payload)
    {
        using var whole = Secret.Take([.. payload, .. Checksum(payload)]);
        return Base58.Encode(whole.Bytes);
    }

    /// <summary>The payload; null if the text is not Base58, is too long or fails its checksum.</summary>
    public static Secret? TryDecode(ReadOnlySpan<char> text, int maxPayload)
    {
        if (!Base58.TryDecode(text, maxPayload + 4, out var bytes))
        {
            return null;
        }

        using var whole = Secret.Take(bytes);
        return whole.Length > 4 && whole.Bytes.EndsWith(Checksum(whole.Bytes[..^4])) ? Secret.Copy(whole.Bytes[..^4]) : null;
    }

    private static ReadOnlySpan<byte> Checksum(ReadOnlySpan<byte> payload) => SHA256.HashData(SHA256.HashData(payload)).AsSpan(0, 4);
}
