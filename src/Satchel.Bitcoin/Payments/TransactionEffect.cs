using NBitcoin;
using Network = Satchel.Core.Network;

namespace Satchel.Bitcoin;

/// <summary>What can be read from a transaction's bytes alone. They name neither the payer nor the fee.</summary>
internal static class TransactionEffect
{
    public static Address UnknownPayer { get; } = new("(not named)");

    /// <summary>The sum of the outputs but the change, and their address if there is only one.</summary>
    public static Effect EffectOf(this Transaction transaction, Network network, int changeAt = -1)
    {
        var paid = transaction.Outputs.Where((_, index) => index != changeAt).ToList();
        return new Effect(
            UnknownPayer,
            paid is [var only] ? ScriptAddress.Of(network, only.ScriptPubKey.ToBytes()) : null,
            network.Coin.FromUnits(paid.Aggregate(System.Numerics.BigInteger.Zero, (sum, output) => sum + output.Value.Satoshi)),
            network.Coin.Zero,
            [.. transaction.Inputs.Select(input => Coin.ClaimOf(input.PrevOut))]
        );
    }

    /// <summary>Signatures can be checked only against the outputs that they spend, which is left to the node.</summary>
    public static SignedTransaction Read(Network network, string raw)
    {
        if (raw.StartsWith("cHNidP", StringComparison.Ordinal) || raw.StartsWith("70736274ff", StringComparison.OrdinalIgnoreCase))
        {
            throw SatchelException.BadInput(
                "bad-transaction",
                "This is a PSBT. Turn it into a transaction with: satchel btc psbt finalize"
            );
        }

        var transaction = Parse(raw);
        return transaction.Inputs.Exists(input => input.ScriptSig.Length == 0 && input.WitScript.PushCount == 0)
            ? throw SatchelException.BadInput("bad-signature", "The transaction has an input that is not signed.")
            : new SignedTransaction(transaction.GetHash().ToString(), transaction.ToHex(), transaction.EffectOf(network));
    }

    public static Transaction Decode(this SignedTransaction signed) => Parse(signed.Raw);

    private static Transaction Parse(string raw) =>
        RawTransaction.TryParse(Hex.Parse(raw, "The transaction"))
        ?? throw SatchelException.BadInput("bad-transaction", "These bytes are not one whole Bitcoin transaction. Were they cut short?");
}
