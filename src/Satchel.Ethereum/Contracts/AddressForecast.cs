namespace Satchel.Ethereum;

/// <summary>Where a contract will be, and the nonce that puts it there; null for CREATE2.</summary>
internal sealed record Forecast(ulong? Nonce, Address Address);

/// <summary>What users ask about the addresses of contracts that may not exist yet.</summary>
internal static class AddressForecast
{
    public const long DefaultSearched = 2_000_000;
    public const long MaxSearched = 1_000_000_000;
    public const int MaxInitCodeText = 1 << 20;

    public static Forecast[] List(Address deployer, ulong first, int count)
    {
        var list = new Forecast[count];
        for (var step = 0u; step < count; step++)
        {
            list[step] = new(first + step, ContractAddress.Create(deployer, first + step));
        }

        return list;
    }

    /// <summary>The salt is hex of up to 32 bytes, and is padded on the left.</summary>
    public static Address Create2(Address deployer, string saltText, string initCode)
    {
        var salt =
            saltText.StartsWith("0x", StringComparison.OrdinalIgnoreCase) || saltText.Length == 2 * Word.Length
                ? Hex.Parse(saltText.Length % 2 == 0 ? saltText : "0" + saltText[2..], "The salt")
                : throw SatchelException.BadInput(
                    "bad-hex",
                    "Write the salt as hex with 0x, so that it cannot be taken for a decimal number."
                );
        return salt.Length > Word.Length
                ? throw SatchelException.BadInput("bad-hex", $"The salt has {salt.Length} bytes; the most is {Word.Length}.")
            : initCode.Length > MaxInitCodeText
                ? throw SatchelException.BadInput(
                    "input-too-large",
                    $"The init code is longer than the limit of {MaxInitCodeText:N0} characters."
                )
            : ContractAddress.Create2(deployer, Word.Of(Word.ToNumber(salt)), Keccak.Hash(Hex.Parse(initCode, "The init code")));
    }

    public static ulong Find(Address deployer, Address wanted, ulong first, long count, CancellationToken cancellation) =>
        ContractAddress.FindNonce(deployer, wanted, first, count, cancellation)
        ?? throw SatchelException.Failed(
            "not-found",
            $"No nonce from {first} to {first + (ulong)count - 1} of that deployer gives {wanted}. Search from another nonce, or with a higher count."
        );
}
