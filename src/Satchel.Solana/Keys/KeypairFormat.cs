using System.Globalization;
using System.Text.RegularExpressions;

namespace Satchel.Solana;

/// <summary>The file that <c>solana-keygen</c> writes: a JSON array of a keypair's 64 bytes.</summary>
internal sealed partial class KeypairFormat(Network network) : IKeyFormat
{
    public string Name => "keypair";

    public bool CanWrite => true;

    public LoneKey? Read(KeyFile file, Func<Secret> password)
    {
        if (file.Text is not { } text || !Start().IsMatch(text))
        {
            return null;
        }

        if (text[^1] != ']')
        {
            throw Keypair.Damaged("it does not end with ], so it is cut short or has more after it");
        }

        var items = text.AsSpan(1, text.Length - 2).TrimEnd();
        items = items.EndsWith(',') ? items[..^1] : items;
        if (items.Count(',') + 1 is not Keypair.Length and var count)
        {
            throw Keypair.Damaged($"it has {count} numbers instead of {Keypair.Length}");
        }

        using var pair = Secret.Allocate(Keypair.Length);
        var at = 0;
        foreach (var item in items.Split(','))
        {
            if (!byte.TryParse(items[item].Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out pair.Writable[at++]))
            {
                throw Keypair.Damaged($"item {at} is not a whole number from 0 to 255");
            }
        }

        return Keypair.ToKey(pair.Bytes, network);
    }

    public Secret Write(LoneKey key, Func<Secret> password)
    {
        using var pair = Keypair.Of(key);
        using var text = Secret.Allocate((Keypair.Length * 4) + 2);
        var length = 0;
        foreach (var value in pair.Bytes)
        {
            text.Writable[length] = (byte)(length == 0 ? '[' : ',');
            value.TryFormat(text.Writable[++length..], out var written, provider: CultureInfo.InvariantCulture);
            length += written;
        }

        "]\n"u8.CopyTo(text.Writable[length..]);
        return Secret.Copy(text.Bytes[..(length + 2)]);
    }

    // A list that begins with a number, or has 64 plain items.
    [GeneratedRegex(@"\A\[(?:\s*-?[0-9]+\s*,|(?:[^,{\[]*,){63}[^,]*\z)")]
    private static partial Regex Start();
}
