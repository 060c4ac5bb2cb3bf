namespace Satchel.Ethereum;

/// <summary>What can be told about a payee before paying it.</summary>
internal static class Payees
{
    /// <summary>Whether code is a contract's, and not an account's pointer to one (EIP-7702).</summary>
    public static bool IsContract(byte[] code) => code is not ([] or [0xEF, 0x01, 0x00, ..]);

    /// <summary>The warning for a payee that swallows this token; null for any other.</summary>
    public static string? TokenSink(Address payee, Address? token) =>
        payee == token ? "The payee is the token's own contract. Tokens sent there are almost always lost for good."
        : payee == EthereumAddress.Zero ? "The payee is the zero address, whose key nobody holds: tokens sent there are lost."
        : null;

    /// <summary>Refuses a payee that is sure to burn the coins, and warns of a doubtful one.</summary>
    public static async Task<List<string>> CheckAsync(EthereumNode node, Address payer, Address payee, CancellationToken cancellation)
    {
        if (payee == EthereumAddress.Zero)
        {
            throw SatchelException.Failed(
                "burn-address",
                "Nobody holds the key of the zero address: coins sent there are lost. Check the payee."
            );
        }

        return payee == payer ? [AvailableBalance.PaysItself]
            : IsContract(await node.CodeAsync(payee, cancellation))
                ? ["The payee is a contract. Its code decides whether the coins can ever leave it."]
            : payee.ToBytes().AsSpan(0, 16).ContainsAnyExcept((byte)0) ? []
            : ["Nobody holds the key of an address with so many zeros: coins sent there are lost."];
    }
}
