using Satchel.Keys;

namespace Satchel.Wallet;

/// <summary>A bare key as 64 hex digits. It fits every chain, so <paramref name="named"/> must say which.</summary>
internal sealed class HexFormat(Network? named) : IKeyFormat
{
    private const int Digits = 64,
        AddressDigits = 40;

    public string Name => "hex";

    public bool CanWrite => true;

    public LoneKey? Read(KeyFile file, Func<Secret> password)
    {
        // White space may lie anywhere, since xxd and editors wrap long lines, and the quotes of a copied string may remain.
        var text = (file.Text ?? "").Trim('"', '\'');
        var digits = Hex.Strip0x(string.Concat(text.Where(c => c is not (' ' or '\t' or '\r' or '\n')))).ToString();
        if (digits.Length == 0 || !digits.All(char.IsAsciiHexDigit))
        {
            return null;
        }

        if (digits.Length != Digits)
        {
            throw SatchelException.BadInput(
                "bad-key",
                $"A private key in hex has {Digits} digits, and this has {digits.Length}. "
                    + (digits.Length == AddressDigits ? "It looks like an address, which cannot spend." : "Copy exactly the key.")
            );
        }

        if (named is null)
        {
            throw SatchelException.BadInput(
                "no-network",
                "A bare hex key does not say which chain it is for. Give -n with one of: "
                    + $"{string.Join(", ", Chains.All.SelectMany(chain => chain.Networks.Take(1)))}."
            );
        }

        using var key = Secret.Take(Convert.FromHexString(digits));
        _ = PublicKeys.Of(named.Chain.Curve, key.Bytes);
        return new LoneKey(Secret.Copy(key.Bytes), named);
    }

    public Secret Write(LoneKey key, Func<Secret> password) =>
        key.Uncompressed
            ? throw SatchelException.BadInput(
                "bad-format",
                "Hex cannot mark this key as uncompressed, so it would come back with another address. Leave out --format."
            )
            : Secret.FromText(Hex.Encode(key.Key.Bytes) + "\n");
}
