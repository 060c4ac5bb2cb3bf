using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Satchel.Wallet.Tests;

/// <summary>How a chain keeps a payment from being carried out twice.</summary>
public enum ChainKind
{
    /// <summary>As on Ethereum and Groat: each transaction takes the account's next number.</summary>
    Nonces,

    /// <summary>As on Bitcoin: each spends a coin, and makes one of its change.</summary>
    Coins,

    /// <summary>As on Solana: each is good once, and only up to a height.</summary>
    Expiry,
}

/// <summary>A transaction of the model. Like a real signature, its id follows from its terms alone.</summary>
/// <param name="Payees">Each gets one unit. A cancellation has none.</param>
/// <param name="Claim">Its nonce, or its coin: the id of the transaction whose change that is. Empty where transactions expire.</param>
/// <param name="Fee">A higher one replaces a lower one in a pool.</param>
/// <param name="LastHeight">Where transactions expire, the last block that can hold it.</param>
internal sealed record ModelTransaction(string[] Payees, string Claim, int Fee, int LastHeight)
{
    public string Raw { get; } = $"{string.Join(',', Payees)}|{Claim}|{Fee}|{LastHeight}";

    public string Id => field ??= Hex.Encode(SHA256.HashData(Encoding.UTF8.GetBytes(Raw)).AsSpan(0, 5));

    public int Nonce => int.Parse(Claim, CultureInfo.InvariantCulture);

    public Effect Effect =>
        new(
            ModelChain.Payer.Address,
            Payees is [var payee] ? new Address(payee) : null,
            ModelChain.Coin.FromUnits(Payees.Length),
            ModelChain.Coin.FromUnits(Fee),
            Claim == "" ? [] : [Claim]
        );

    public SignedTransaction Signed =>
        new(Id, Raw, Effect) { UnsignedId = UnsignedTransaction.IdOf(ModelChain.Payer.Address, Encoding.UTF8.GetBytes(Raw)) };

    public Plan Plan =>
        new(ModelChain.Payer, Encoding.UTF8.GetBytes(Raw), Effect, new Explanation("model", "", []), ModelChain.Coin.Zero)
        {
            Payouts = [.. Payees.Select(payee => new Payout(new Address(payee), ModelChain.Coin.FromUnits(1)))],
        };

    public static ModelTransaction Parse(ReadOnlyMemory<byte> bytes) => Parse(Encoding.UTF8.GetString(bytes.Span));

    public static ModelTransaction Parse(string raw)
    {
        var terms = raw.Split('|');
        return new(
            terms[0].Split(',', StringSplitOptions.RemoveEmptyEntries),
            terms[1],
            int.Parse(terms[2], CultureInfo.InvariantCulture),
            int.Parse(terms[3], CultureInfo.InvariantCulture)
        );
    }

    public override string ToString() => $"{Id} ({Raw})";
}
