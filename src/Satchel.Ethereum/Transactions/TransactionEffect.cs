namespace Satchel.Ethereum;

/// <summary>Reads from a transaction's bytes what the journal and the confirmation need.</summary>
internal static class TransactionEffect
{
    public static Effect EffectFor(this EthereumTransaction transaction, Address sender, Asset coin) =>
        new(
            sender,
            transaction.To,
            coin.FromUnits(transaction.Value),
            coin.FromUnits(transaction.MaxFee),
            [Nonces.Claim(sender, transaction.Nonce)]
        );

    /// <summary>Refuses a transaction that is not validly signed for this network.</summary>
    public static SignedTransaction ToSigned(this DecodedTransaction decoded, Network network)
    {
        if (decoded.Sender is not { } sender || decoded.HasHighS)
        {
            throw SatchelException.BadInput(
                "bad-signature",
                decoded.IsSigned ? "The transaction's signature is invalid." : "The transaction is not signed."
            );
        }

        decoded.Transaction.RequireNetwork(network);
        return new SignedTransaction(decoded.Id, Hex.Encode0x(decoded.Bytes), decoded.Transaction.EffectFor(sender, network.Coin))
        {
            UnsignedId = UnsignedTransaction.IdOf(sender, decoded.Transaction.SigningBytes()),
        };
    }

    public static void RequireNetwork(this EthereumTransaction transaction, Network network)
    {
        if (transaction.ChainId is { } id && $"{id}" != network.Identity)
        {
            var meant = network.Chain.Networks.FirstOrDefault(known => known.Identity == $"{id}");
            throw SatchelException.BadInput(
                "wrong-network",
                $"The transaction is for chain id {id}{(meant is null ? "" : $" ({meant})")}, "
                    + $"and {network} has chain id {network.Identity}. Check -n."
            );
        }
    }

    public static Fact[] Facts(this EthereumTransaction transaction) =>
        [new("Nonce", $"{transaction.Nonce}"), new("Gas", $"{transaction.Gas} at up to {Wei.InGwei(transaction.Price.Cap)}")];

    public static DecodedTransaction Decode(this SignedTransaction signed) => new(Hex.Parse(signed.Raw, "The transaction"));
}
