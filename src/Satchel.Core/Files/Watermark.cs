using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Satchel.Core;

/// <summary>
/// A line that says how far a log was written: a name, a version, numbers and a checksum. By its content alone, a log that has lost
/// its end looks like one that a crash cut short. The line's length never changes, so it is overwritten in place, within one sector.
/// </summary>
internal sealed class Watermark(string name, int version, int count)
{
    public const int ChecksumLength = 8;

    /// <summary>The first four bytes of the SHA-256, in hex.</summary>
    public static byte[] Checksum(ReadOnlySpan<byte> bytes) =>
        Encoding.ASCII.GetBytes(Hex.Encode(SHA256.HashData(bytes).AsSpan(0, ChecksumLength / 2)));

    /// <summary>The line without its end.</summary>
    public byte[] Format(params long[] numbers)
    {
        var text = Encoding.ASCII.GetBytes($"{name} {version}{string.Concat(numbers.Select(number => $" {number:D19}"))}");
        return [.. text, (byte)' ', .. Checksum(text)];
    }

    /// <summary>The numbers of the first line; null if it is damaged. <paramref name="what"/> names the file if it is of a newer version.</summary>
    public long[]? Parse(ReadOnlySpan<byte> bytes, string what)
    {
        var line = bytes.IndexOfAny("\r\n"u8) is >= 0 and var end ? bytes[..end] : bytes;
        var words = Encoding.ASCII.GetString(line[..Math.Min(line.Length, 512)]).Split(' ');
        if (words is [var first, var second, ..] && first == name && Number(second) > version)
        {
            throw SatchelException.NewerFormat(what, Number(second), version);
        }

        long[] numbers = [.. words.Skip(2).Take(count).Select(Number)];
        return numbers.Length == count && line.SequenceEqual(Format(numbers)) ? numbers : null;
    }

    private static long Number(string word) =>
        long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : 0;
}
