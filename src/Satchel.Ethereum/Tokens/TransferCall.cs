using System.Numerics;

namespace Satchel.Ethereum;

/// <summary>A call of ERC-20's <c>transfer(address,uint256)</c>.</summary>
internal sealed record TransferCall(Address Token, Address Payee, BigInteger Units)
{
    private const int Length = 4 + (2 * Word.Length);

    public byte[] Data => [.. Selector, .. AbiValue.Of(Payee).Encode(), .. Word.Of(Units)];

    private static ReadOnlySpan<byte> Selector => [0xa9, 0x05, 0x9c, 0xbb];

    public static TransferCall? In(EthereumTransaction transaction) => In(transaction.To, transaction.Value, transaction.Data);

    /// <summary>Null unless the call is exactly a transfer, with no coins sent along.</summary>
    public static TransferCall? In(Address? to, BigInteger value, ReadOnlySpan<byte> data) =>
        to is { } token && value.IsZero && data.Length == Length && data.StartsWith(Selector) && !data[4..16].ContainsAnyExcept((byte)0)
            ? new TransferCall(token, EthereumAddress.FromBytes(data[16..36]), Word.ToNumber(data[36..]))
            : null;

    /// <summary>The effect of a transaction that makes this call, with the token's payee and amount in place of the contract's.</summary>
    public Effect Refine(Effect effect, Asset asset) => effect with { To = Payee, Amount = asset.FromUnits(Units) };

    /// <summary>The explanation of a transaction that makes this call, with its data taken apart.</summary>
    public Explanation Refine(Explanation explanation, Address sender, Asset asset)
    {
        var amount = asset.FromUnits(Units);
        Field[] parts =
        [
            new("function", "transfer(address,uint256)", 0, 4, "The first four bytes of the hash of the function's signature."),
            new("payee", Payee.Text, 4, Word.Length, "Who gets the tokens."),
            new("amount", $"{amount}", 4 + Word.Length, Word.Length, $"Stored as {Units}; the token has {asset.Decimals} decimals."),
        ];
        return explanation with
        {
            Summary = $"{sender} asks the token {Token} to pay {amount} to {Payee}.",
            Fields =
            [
                .. explanation.Fields.Select(field =>
                    field.Name == "data"
                        ? field with
                        {
                            Fields = [.. parts.Select(part => part.Shifted(field.Offset + field.Length - Length))],
                        }
                        : field
                ),
            ],
        };
    }
}
