using Satchel.Keys;

namespace Satchel.Solana;

/// <summary>The "private key" that Phantom and Solflare show: Base58 of a keypair's 64 bytes.</summary>
internal sealed class Base58Format(Network network) : IKeyFormat
{
    public string Name => "base58";

    public bool CanWrite => true;

    public LoneKey? Read(KeyFile file, Func<Secret> password)
    {
        // Nearly all have 86 to 88 characters. One that begins with zero bytes is shorter, and is known by its decoded length.
        var text = file.Text ?? "";
        if (Base58.TryDecode(text, Keypair.Length, out var bytes))
        {
            using var pair = Secret.Take(bytes);
            if (pair.Length == Keypair.Length)
            {
                return Keypair.ToKey(pair.Bytes, network);
            }
        }

        if (text.Length is < 80 or > 92 || !text.All(char.IsAsciiLetterOrDigit))
        {
            return null;
        }

        throw Keypair.Damaged(
            Base58.IndexOfForeign(text) is >= 0 and var foreign
                ? $"character {foreign + 1} is not Base58, which leaves out 0, O, I and l"
                : "a character is missing or extra"
        );
    }

    public Secret Write(LoneKey key, Func<Secret> password)
    {
        using var pair = Keypair.Of(key);
        return Secret.FromText(Base58.Encode(pair.Bytes) + "\n");
    }
}
