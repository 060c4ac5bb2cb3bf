using System.Security.Cryptography;
using NBitcoin;
using Satchel.Bitcoin;
using Satchel.Ethereum;
using Satchel.Groat;
using Satchel.Keys;
using Satchel.Solana;

namespace Satchel.Wallet;

/// <summary>Inputs for someone who has none at hand. They are signed with keys that anyone can work out, and move nothing.</summary>
internal static class Examples
{
    /// <summary>BIP39's phrase for an entropy of zeros.</summary>
    public static string Phrase { get; } = string.Join(' ', Enumerable.Repeat("abandon", 11).Append("about"));

    public static string Key => Hex.Encode(Payer);

    public static IReadOnlyList<(string Name, Func<string> Text)> All { get; } =
    [
        ("Bitcoin payment", () => ScriptExamples.Signed[0].Transaction),
        ("Bitcoin's first block", () => Hex.Encode(NBitcoin.Network.Main.GetGenesis().ToBytes())),
        ("Ethereum token", TokenTransfer),
        ("Solana payment", SolanaPayment),
        ("Groat payment", GroatPayment),
        ("Address", () => AccountId.OfKey(Ed25519.PublicKey(Payee)).ToString()),
        ("Recovery phrase", () => Phrase),
        ("Cut short", () => ScriptExamples.Signed[0].Transaction[..^20]),
    ];

    private static byte[] Payer => SHA256.HashData("alice"u8);

    private static byte[] Payee => SHA256.HashData("bob"u8);

    private static string TokenTransfer()
    {
        var payee = EthereumAddress.FromPublicKey(Secp256k1.PublicKey(Payee));
        var call = new TransferCall(
            EthereumAddress.FromBytes(SHA256.HashData("token"u8).AsSpan(0, EthereumAddress.Length)),
            payee,
            25_000_000
        );
        var price = new GasPrice(20_000_000_000, 1_000_000_000);
        var transaction = new EthereumTransaction(
            Ethereum.TransactionType.FeeMarket,
            11_155_111,
            7,
            price,
            65_000,
            call.Token,
            0,
            call.Data
        );
        return "0x" + Hex.Encode(transaction.Sign(Payer));
    }

    private static string SolanaPayment()
    {
        using var key = Secret.Take(Payer);
        var (from, to) = (new Pubkey(Ed25519.PublicKey(Payer)), new Pubkey(Ed25519.PublicKey(Payee)));
        var message = Message.Compile(
            from,
            [SystemProgram.Transfer(from, to, 250_000_000), MemoProgram.Write("Lunch")],
            new Pubkey(SHA256.HashData("a recent block"u8))
        );
        return Solana.Transaction.Sign(message, key).Base64;
    }

    private static string GroatPayment()
    {
        var terms = PaymentTerms.Create(Ed25519.PublicKey(Payer), AccountId.OfKey(Ed25519.PublicKey(Payee)), 150_000_000, 1_000, 0);
        return Hex.Encode(Groat.Payment.Sign(terms, Groat.Hash.Of("an example network"u8), Payer).Bytes);
    }
}
