using System.Globalization;
using System.Numerics;
using System.Text;

namespace Satchel.Bitcoin;

/// <summary>Turns a script's text into its bytes and back. Any bytes survive the round trip.</summary>
internal static class ScriptAssembler
{
    /// <summary>The most that a standard transaction can hold.</summary>
    public const int MaxBytes = 400_000;

    public const int MaxTextBytes = 10_000_000;

    /// <summary>Numbers have at most this many digits and bare hex has more, so that no word can be both.</summary>
    private const int MaxDigits = 19;

    public static string Disassemble(byte[] script) => string.Join(' ', ScriptPiece.Split(Limited(script)).Select(piece => piece.Text));

    public static byte[] Assemble(string text)
    {
        var script = new List<byte>();
        using var words = Words(text).GetEnumerator();
        while (script.Count <= MaxBytes && words.MoveNext())
        {
            var word = words.Current;
            if (word.Text.StartsWith("raw:", StringComparison.OrdinalIgnoreCase))
            {
                script.AddRange(word.HexFrom(4));
            }
            else if (DataOf(word) is { } data)
            {
                script.AddRange(Push(ScriptPiece.PushFor(data.Length), data));
            }
            else if (word.Text.AsSpan(word.Text[0] == '-' ? 1 : 0) is { Length: > 0 } digits && !digits.ContainsAnyExceptInRange('0', '9'))
            {
                script.AddRange(
                    digits.Length > MaxDigits || digits is ['0', _, ..]
                        ? throw word.Refused($"is no number, which has up to {MaxDigits} digits and no leading 0. Write data with 0x")
                        : Number(BigInteger.Parse(word.Text, CultureInfo.InvariantCulture))
                );
            }
            else
            {
                var opcode = OpcodeNames.Find(word.Text)
                    ?? throw word.Refused("is no opcode or number. Write data as 0x1f2e, and text as 'text'");
                script.AddRange(opcode is 0 or > 0x4E ? [opcode] : SpelledPush(word, opcode, words.MoveNext() ? words.Current : null));
            }
        }

        return Limited([.. script]);
    }

    /// <summary>A locking script, where one word of hex is the script's own bytes: as a single push it would be of no use.</summary>
    public static byte[] TextOrHex(string text) =>
        text.Trim() is { Length: > 2 } word && OpcodeNames.Find(word) is null && Hex.TryDecode(word, out var bytes)
            ? Limited(bytes)
            : Assemble(text);

    private static byte[] Limited(byte[] script) =>
        script.Length <= MaxBytes
            ? script
            : throw SatchelException.BadInput("input-too-large", $"The script is larger than the limit of {MaxBytes:N0} bytes.");

    private static byte[] SpelledPush(Word word, byte opcode, Word? next)
    {
        // The opcode has said that data follows, so its hex needs no 0x.
        var data = next is null ? throw word.Refused("needs its data after it, such as 0x1f2e") : DataOf(next) ?? next.HexFrom(0);
        return (opcode < 0x4C ? data.Length == opcode : ScriptPiece.PushFor(data.Length) <= opcode)
            ? Push(opcode, data)
            : throw word.Refused($"cannot push the {ScriptWords.Counted(data.Length, "byte")} after it. Leave it out to get one that fits");
    }

    private static byte[] Push(byte opcode, byte[] data) =>
        [opcode, .. Enumerable.Range(0, ScriptPiece.LengthBytes(opcode)).Select(place => (byte)(data.Length >> (8 * place))), .. data];

    /// <summary>Little-endian, with the sign in the last byte's top bit.</summary>
    private static byte[] Number(BigInteger number)
    {
        if (number >= -1 && number <= 16)
        {
            return [(byte)(number.IsZero ? 0 : 0x50 + (int)number)];
        }

        var bytes = BigInteger.Abs(number).ToByteArray();
        bytes[^1] |= (byte)(number.Sign < 0 ? 0x80 : 0);
        return Push((byte)bytes.Length, bytes);
    }

    private static byte[]? DataOf(Word word) =>
        word.Text switch
        {
            ['\'', .. var text, '\''] => Encoding.UTF8.GetBytes(text),
            ['0', 'x' or 'X', ..] => word.HexFrom(0),
            { Length: > MaxDigits } when word.Text.All(char.IsAsciiHexDigit) => word.HexFrom(0),
            _ => null,
        };

    private static IEnumerable<Word> Words(string text)
    {
        for (int start = 0, number = 1; start < text.Length; start++)
        {
            if (char.IsWhiteSpace(text[start]))
            {
                continue;
            }

            var close = text[start] == '\'' ? text.IndexOf('\'', start + 1) : start;
            var end = Math.Max(start, close);
            while (end < text.Length && !char.IsWhiteSpace(text[end]))
            {
                end++;
            }

            var word = new Word(text[start..end], number++);
            yield return text[start] == '\'' && end != close + 1 ? throw word.Refused("needs a closing ' with a space after it") : word;
            start = end;
        }
    }

    private sealed record Word(string Text, int Number)
    {
        public byte[] HexFrom(int start) =>
            Hex.TryDecode(Text.AsSpan(start), out var bytes) ? bytes : throw Refused("is not hex: each byte takes two of 0-9 and a-f");

        public SatchelException Refused(string why) =>
            SatchelException.BadInput("bad-script", $"Word {Number} of the script, {SafeText.Quote(Text)}, {why}.");
    }
}
