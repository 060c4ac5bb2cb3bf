using NBitcoin;

namespace Satchel.Bitcoin.Tests;

/// <summary>Scripts and flags as Bitcoin Core's test files write them, read without any code of the product.</summary>
internal static class CoreNotation
{
    public static byte[] Bytes(string text) => [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).SelectMany(Word)];

    public static ScriptFlags Rules(string text) => text is "" ? ScriptFlags.None : Enum.Parse<ScriptFlags>(text.Replace("_", ""), true);

    public static ScriptVerdict Verify(this SpendContext spend, ScriptFlags flags, Action<ScriptStep>? trace = null)
    {
        var input = spend.Transaction.Inputs[spend.Input];
        return ScriptEngine.Verify(
            input.ScriptSig.ToBytes(),
            spend.Spent[spend.Input].ScriptPubKey.ToBytes(),
            [.. input.WitScript.Pushes],
            flags,
            spend,
            trace
        );
    }

    /// <summary>The pair of transactions that the signatures of script_tests.json sign.</summary>
    public static SpendContext Spend(byte[] unlock, byte[] lockScript, byte[][] witness, long amount = 0)
    {
        static Transaction Make(OutPoint from, byte[] unlock, TxOut output)
        {
            var transaction = NBitcoin.Network.Main.CreateTransaction();
            transaction.Version = 1;
            transaction.Inputs.Add(new TxIn(from, new Script(unlock)));
            transaction.Outputs.Add(output);
            return transaction;
        }

        var coin = new TxOut(Money.Satoshis(amount), new Script(lockScript));
        var credit = Make(new OutPoint(uint256.Zero, uint.MaxValue), [0, 0], coin);
        var spend = Make(new OutPoint(credit, 0), unlock, new TxOut(coin.Value, Script.Empty));
        spend.Inputs[0].WitScript = new WitScript(witness);
        return new(spend, 0, [coin]);
    }

    /// <summary>The output and control block of a tree with one leaf, under the private key 1.</summary>
    public static (byte[] Output, byte[] Control, uint256 Leaf) Tree(byte[] script)
    {
        using var key = new Key([.. new byte[31], 1]);
        var leaf = new Script(script).ToTapScript(TapLeafVersion.C0).LeafHash;
        var output = key.PubKey.GetTaprootFullPubKey(leaf);
        return (output.ScriptPubKey.ToBytes(), [(byte)(output.OutputKeyParity ? 0xc1 : 0xc0), .. output.InternalKey.ToBytes()], leaf);
    }

    private static byte[] Word(string word) =>
        word switch
        {
            ['0', 'x', .. var hex] => Convert.FromHexString(hex),
            ['\'', .. var text, '\''] => text.Length == 1
                ? [1, (byte)text[0]]
                : Op.GetPushOp(System.Text.Encoding.ASCII.GetBytes(text)).ToBytes(),
            _ when long.TryParse(word, out var number) => Op.GetPushOp(number).ToBytes(),
            _ => [(byte)Enum.Parse<OpcodeType>(word.StartsWith("OP_", StringComparison.Ordinal) ? word : "OP_" + word)],
        };
}
