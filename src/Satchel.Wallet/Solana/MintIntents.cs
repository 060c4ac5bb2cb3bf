using System.Security.Cryptography;
using Satchel.Solana;

namespace Satchel.Wallet;

/// <summary>An account's making of tokens, as intents for the one way to spend.</summary>
/// <remarks>
/// A new mint's address is drawn once for an intent, so that planning it again never makes a second mint. It is left out of its text,
/// so that the same command is known for a repeat.
/// </remarks>
internal sealed class MintIntents(SolanaClient client, Account issuer, PaymentOptions options)
{
    private readonly MintPlanner _planner = new(client, issuer, options);

    public SingleIntent Create(byte decimals, bool token2022, TokenMetadata? metadata)
    {
        var mint = new NewMint(Pubkey.Of(issuer.Address), decimals, token2022, metadata);
        return Intent("new token", IntentOf(mint), (_, inFlight, cancellation) => _planner.CreateAsync(mint, inFlight, cancellation));
    }

    public SingleIntent Nft(TokenMetadata metadata, Address? to)
    {
        var (mint, holder) = (new NewMint(Pubkey.Of(issuer.Address), 0, token2022: true, metadata), to ?? issuer.Address);
        return Intent("new NFT", $"{IntentOf(mint)} {holder}", (_, inFlight, cancellation) =>
            _planner.NftAsync(mint, holder, inFlight, cancellation)
        );
    }

    public SingleIntent MintMore(Amount amount, Address? to)
    {
        var holder = to ?? issuer.Address;
        var text = $"mint {issuer.Address} {holder} {JournalRecord.Units(amount)} {amount.Asset.Token}";
        return Intent("minting", text, (_, inFlight, cancellation) => _planner.MoreAsync(amount, holder, inFlight, cancellation));
    }

    /// <summary>It reports the mint of the transaction that stands: for a repeat, that is the first one's.</summary>
    private SingleIntent Intent(string purpose, string text, SingleIntent.Planner plan) =>
        new(issuer, purpose, text, options, plan) { Results = effect => [new("Mint", effect.Amount.Asset.Token!)] };

    private string IntentOf(NewMint mint) =>
        $"create {issuer.Address} {mint.Token.Program} {mint.Token.Decimals} {Hex.Encode(SHA256.HashData(mint.Metadata?.Texts ?? []))}";
}
