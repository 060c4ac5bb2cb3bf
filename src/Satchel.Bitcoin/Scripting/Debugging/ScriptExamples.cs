using System.Security.Cryptography;
using System.Text;
using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>Scripts to learn from. The signed ones spend outputs that never existed, with keys that anyone can work out.</summary>
internal static class ScriptExamples
{
    public static IReadOnlyList<(string Name, string Unlock, string Lock)> Written { get; } =
    [
        ("Arithmetic", "2 3", "OP_ADD 5 OP_EQUAL"),
        ("Hash lock", "'open sesame'", $"OP_SHA256 0x{Hex.Encode(SHA256.HashData("open sesame"u8))} OP_EQUAL"),
        ("If and else", "7 0", "OP_IF OP_1ADD OP_ELSE OP_1SUB OP_ENDIF 6 OP_EQUAL"),
        ("Alt stack", "10 4", "OP_TOALTSTACK OP_DUP OP_ADD OP_FROMALTSTACK OP_SUB 16 OP_EQUAL"),
        ("One that fails", "2 2", "OP_ADD 5 OP_EQUALVERIFY 1"),
    ];

    /// <summary>The transaction in hex and its spent output, as <see cref="SpendCheck.GatherAsync"/> takes them.</summary>
    public static IReadOnlyList<(string Name, string Transaction, string Prevout)> Signed { get; } =
    [
        Spend("Pay to a key's hash", KeyHashScript("alice"), SignAsKeyHash),
        Spend("Two of three keys", Multisig.WitHash.ScriptPubKey, SignAsMultisig),
        Spend("Changed after signing", KeyHashScript("alice"), (transaction, spent) =>
        {
            SignAsKeyHash(transaction, spent);
            transaction.Outputs[0].ScriptPubKey = KeyHashScript("mallory");
        }),
    ];

    private static Script Multisig =>
        PayToMultiSigTemplate.Instance.GenerateScriptPubKey(2, PublicKeyOf("alice"), PublicKeyOf("bob"), PublicKeyOf("carol"));

    private static Key KeyOf(string name) => new(SHA256.HashData(Encoding.ASCII.GetBytes(name)));

    private static PubKey PublicKeyOf(string name)
    {
        using var key = KeyOf(name);
        return key.PubKey;
    }

    private static Script KeyHashScript(string name) => PublicKeyOf(name).Hash.ScriptPubKey;

    private static Op Signature(string name, uint256 hash)
    {
        using var key = KeyOf(name);
        return Op.GetPushOp([.. key.Sign(hash).ToDER(), (byte)SigHash.All]);
    }

    private static void SignAsKeyHash(Transaction transaction, TxOut spent)
    {
        var hash = transaction.GetSignatureHash(spent.ScriptPubKey, 0, SigHash.All, spent, HashVersion.Original);
        transaction.Inputs[0].ScriptSig = new Script(Signature("alice", hash), Op.GetPushOp(PublicKeyOf("alice").ToBytes()));
    }

    private static void SignAsMultisig(Transaction transaction, TxOut spent)
    {
        var hash = transaction.GetSignatureHash(Multisig, 0, SigHash.All, spent, HashVersion.WitnessV0);
        transaction.Inputs[0].WitScript = new WitScript(
            OpcodeType.OP_0,
            Signature("alice", hash),
            Signature("carol", hash),
            Op.GetPushOp(Multisig.ToBytes())
        );
    }

    private static (string, string, string) Spend(string name, Script lockScript, Action<Transaction, TxOut> sign)
    {
        var spent = new TxOut(Money.Satoshis(1_000_000), lockScript);
        var transaction = Transaction.Create(NBitcoin.Network.Main);
        transaction.Inputs.Add(new OutPoint(new uint256(SHA256.HashData("an example"u8)), 0));
        transaction.Outputs.Add(Money.Satoshis(990_000), KeyHashScript("bob"));
        sign(transaction, spent);
        return (name, transaction.ToHex(), $"{lockScript.ToHex()}:{spent.Value}");
    }
}
