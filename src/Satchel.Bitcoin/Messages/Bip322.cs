using System.Security.Cryptography;
using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>BIP322's simple variant: the witness that spends a made-up coin, which pays the address and commits to the message.</summary>
internal static class Bip322
{
    public const string Prefix = "smp";

    public static string Sign(Core.Network network, Account account, IKeySource keys, ReadOnlySpan<byte> message)
    {
        var script = Destination.Parse(network, account.Address.Text).Script;
        if (ScriptAddress.WitnessVersionOf(script) is null)
        {
            throw SatchelException.BadInput(
                "unsupported",
                $"BIP322's simple variant is for segwit and taproot, and this account is {account.Scheme.Name}. Leave out --bip322."
            );
        }

        var (toSign, coin) = Virtual(script, message);
        return Prefix + Convert.ToBase64String(InputSigner.WitnessFor(toSign, coin, account, keys).ToBytes());
    }

    public static bool Verify(byte[] script, ReadOnlySpan<byte> message, byte[] signature)
    {
        var items = ReadWitness(signature);
        var (toSign, coin) = Virtual(script, message);
        toSign.Inputs[0].WitScript = new WitScript(items);
        return items.Length > 0
            && (ScriptAddress.WitnessVersionOf(script), script.Length) switch
            {
                (0, _) => SatisfiesSegwit(toSign, coin, items),
                (1, 34) => items is [var only]
                    ? SatisfiesTaproot(toSign, coin, only)
                    : throw Unsupported("a BIP322 signature by a taproot script"),
                _ => throw Unsupported("a BIP322 signature for an address other than native segwit or taproot"),
            };
    }

    /// <summary>The BIP's <c>to_sign</c>, unsigned, and the output of <c>to_spend</c> that it spends.</summary>
    public static (Transaction ToSign, TxOut Coin) Virtual(byte[] script, ReadOnlySpan<byte> message)
    {
        var tag = SHA256.HashData("BIP0322-signed-message"u8);
        var toSpend = OneToOne(
            new OutPoint(uint256.Zero, uint.MaxValue),
            [0, 32, .. SHA256.HashData([.. tag, .. tag, .. message])],
            script
        );
        return (OneToOne(new OutPoint(toSpend.GetHash(), 0), [], [(byte)OpcodeType.OP_RETURN]), toSpend.Outputs[0]);
    }

    public static SatchelException Unsupported(string what) =>
        SatchelException.BadInput(
            "unsupported",
            $"Satchel cannot check {what}, so it is neither valid nor invalid here. Check it with the wallet that made it."
        );

    private static Transaction OneToOne(OutPoint from, byte[] unlock, byte[] to)
    {
        var transaction = Consensus.Main.ConsensusFactory.CreateTransaction();
        transaction.Version = 0;
        transaction.Inputs.Add(new TxIn(from, new Script(unlock)) { Sequence = 0 });
        transaction.Outputs.Add(new TxOut(Money.Zero, new Script(to)));
        return transaction;
    }

    private static byte[][] ReadWitness(byte[] signature)
    {
        var reader = new ByteReader(signature, "signature");
        byte[][] items =
        [
            .. Enumerable.Range(0, reader.Count("the witness's item count")).Select(_ => reader.Sized("a witness item").ToArray()),
        ];
        reader.End();
        return items;
    }

    /// <summary>The BIP asks for the rules of relay, for SIGHASH_ALL on every signature, and for no OP_CODESEPARATOR.</summary>
    private static bool SatisfiesSegwit(Transaction toSign, TxOut coin, byte[][] items) =>
        !items[..^1].Any(item => TransactionSignature.IsValid(item, ScriptVerify.DerSig) && item is [.., not (byte)SigHash.All])
        && !(coin.ScriptPubKey.Length == 34 && new Script(items[^1]).ToOps().Any(op => op.Code == OpcodeType.OP_CODESEPARATOR))
        && new ScriptEvaluationContext
        {
            ScriptVerify = ScriptVerify.Standard | ScriptVerify.MinimalIf | ScriptVerify.NullFail,
        }.VerifyScript(
            Script.Empty,
            toSign.Inputs[0].WitScript,
            coin.ScriptPubKey,
            new TransactionChecker(toSign, 0, coin, toSign.PrecomputeTransactionData([coin]))
        );

    private static bool SatisfiesTaproot(Transaction toSign, TxOut coin, byte[] item) =>
        item is { Length: 64 } or [.. { Length: 64 }, (byte)TaprootSigHash.All]
        && TaprootSignature.TryParse(item, out var signature)
        && TaprootPubKey.TryCreate(coin.ScriptPubKey.ToBytes()[2..], out var key)
        && key.VerifySignature(
            toSign.GetSignatureHashTaproot([coin], new TaprootExecutionData(0) { SigHash = signature.SigHash }),
            signature.SchnorrSignature
        );
}
