using System.Security.Cryptography;
using Satchel.Solana;

namespace Satchel.Wallet;

/// <summary>An account's making of tokens, as orders for the one way to spend.</summary>
/// <remarks>
/// A new mint's address is drawn once for an order, so that planning it again never makes a second mint. It is left out of the intent,
/// so that the same command is known for a repeat.
/// </remarks>
internal sealed class MintOrders(SolanaClient client, Account issuer, PaymentOptions options)
{
    private readonly MintPlanner _planner = new(client, issuer, options);

    public Order Create(byte decimals, bool token2022, TokenMetadata? metadata)
    {
        var mint = new NewMint(Pubkey.Of(issuer.Address), decimals, token2022, metadata);
        return new Order(issuer, "new token", IntentOf(mint), (inFlight, cancellation) =>
            _planner.CreateAsync(mint, inFlight, cancellation)
        );
    }

    public Order Nft(TokenMetadata metadata, Address? to)
    {
        var (mint, holder) = (new NewMint(Pubkey.Of(issuer.Address), 0, token2022: true, metadata), to ?? issuer.Address);
        return new Order(issuer, "new NFT", $"{IntentOf(mint)} {holder}", (inFlight, cancellation) =>
            _planner.NftAsync(mint, holder, inFlight, cancellation)
        );
    }

    public Order MintMore(Amount amount, Address? to)
    {
        var holder = to ?? issuer.Address;
        var intent = $"mint {issuer.Address} {holder} {JournalRecord.Units(amount)} {amount.Asset.Token}";
        return new Order(issuer, "minting", intent, (inFlight, cancellation) => _planner.MoreAsync(amount, holder, inFlight, cancellation));
    }

    private string IntentOf(NewMint mint) =>
        $"create {issuer.Address} {mint.Token.Program} {mint.Token.Decimals} {Hex.Encode(SHA256.HashData(mint.Metadata?.Texts ?? []))}";
}
