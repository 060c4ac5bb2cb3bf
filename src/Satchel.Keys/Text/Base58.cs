using System.Buffers;
using System.Diagnostics.CodeAnalysis;
using NBitcoin.DataEncoders;

namespace Satchel.Keys;

/// <summary>Base58 with Bitcoin's alphabet and no checksum.</summary>
internal static class Base58
{
    private static readonly SearchValues<char> Alphabet = SearchValues.Create("123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz");

    public static string Encode(ReadOnlySpan<byte> bytes) => Encoders.Base58.EncodeData(bytes);

    /// <summary>The index of the first character that Base58 does not have, or -1.</summary>
    public static int IndexOfForeign(ReadOnlySpan<char> text) => text.IndexOfAnyExcept(Alphabet);

    /// <summary>False for other text, or more than <paramref name="maxBytes"/> bytes: the work grows with the length squared.</summary>
    public static bool TryDecode(ReadOnlySpan<char> text, int maxBytes, [NotNullWhen(true)] out byte[]? bytes)
    {
        // A byte takes log(256) / log(58) = 1.366 characters.
        var mayFit = text.Length <= (maxBytes * 137L / 100) + 1 && IndexOfForeign(text) < 0;
        bytes = mayFit && Encoders.Base58.DecodeData(text.ToString()) is var decoded && decoded.Length <= maxBytes ? decoded : null;
        return bytes is not null;
    }
}
