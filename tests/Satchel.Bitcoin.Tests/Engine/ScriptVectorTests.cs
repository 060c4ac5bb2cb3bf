using System.Text.Json;
using NBitcoin;
using static Satchel.Bitcoin.Tests.CoreNotation;

namespace Satchel.Bitcoin.Tests;

public class ScriptVectorTests
{
    private const ScriptFlags Every = ScriptFlags.Standard | ScriptFlags.SigPushOnly;

    [Fact]
    public void EveryScriptOfCoreGivesItsResultAndError()
    {
        var rows = Rows("script_tests").Where(row => row.GetArrayLength() > 3).ToList();
        Assert.Equal(1233, rows.Count);
        Assert.Empty(rows.Select(Difference).OfType<string>());
    }

    [Fact]
    public void EveryValidTransactionOfCoreVerifiesAndNeedsEachRuleThatItExcludesToBeOff()
    {
        var rows = Transactions("tx_valid");
        Assert.Equal(121, rows.Count);
        Assert.All(rows, row =>
        {
            var excluded = Rules(row[2].GetString()!);
            Assert.Empty(Errors(row, Every & ~excluded));
            Assert.All(row[2].GetString()!.Split(',').Except(["NONE"]), name =>
                Assert.NotEmpty(Errors(row, (Every & ~excluded) | Rules(name)))
            );
        });
    }

    [Fact]
    public void EveryInvalidTransactionOfCoreFails()
    {
        // BADTX rows break a rule of the transaction's shape, such as a negative amount, and no rule of scripts.
        var rows = Transactions("tx_invalid").ToLookup(row => row[2].GetString() == "BADTX");
        Assert.Equal((84, 9), (rows[false].Count(), rows[true].Count()));
        Assert.All(rows[false], row => Assert.NotEmpty(Errors(row, Rules(row[2].GetString()!))));
    }

    [Fact]
    public void TheKeyPathSpendsOfBip341VerifyAndCommitToTheirAmounts()
    {
        var vector = Vectors.Json("bitcoin/bip341_wallet.json").Items("keyPathSpending")[0];
        var transaction = Transaction.Parse(vector.GetProperty("auxiliary").Text("fullySignedTx"), NBitcoin.Network.Main);
        var spent = Outputs(vector.GetProperty("given").Items("utxosSpent"), "amountSats");
        TxOut[] richer = [.. spent.Select(coin => new TxOut(coin.Value + Money.Satoshis(1), coin.ScriptPubKey))];
        var inputs = vector.Items("inputSpending").ConvertAll(input => input.GetProperty("given").GetProperty("txinIndex").GetInt32());
        Assert.Equal(7, inputs.Count);
        Assert.All(inputs, input =>
        {
            List<ScriptStep> steps = [];
            Assert.Null(new SpendContext(transaction, input, spent).Verify(ScriptFlags.Standard, steps.Add).Error);
            Assert.Equal(["lock", "lock", "taproot key path"], steps.Select(step => step.Phase));
            Assert.Equal("SCHNORR_SIG", new SpendContext(transaction, input, richer).Verify(ScriptFlags.Standard).Error);
        });
    }

    [Fact]
    public void EveryInputOfAMainnetBlockVerifies()
    {
        var block = Block.Parse(File.ReadAllText(Vectors.PathOf("bitcoin/blocks/mainnet_739990.hex")).Trim(), NBitcoin.Network.Main);
        var spends = block
            .Transactions.Zip(Vectors.Json("bitcoin/blocks/mainnet_739990_prevouts.json").Items("tx"))
            .Skip(1)
            .SelectMany(pair => Spends(pair.First, Outputs(pair.Second.Items("prevouts"), "valueSat")))
            .ToList();
        Assert.Equal(2169, spends.Count);
        Assert.All(spends, spend => Assert.Null(spend.Verify(ScriptFlags.Consensus).Error));
    }

    private static List<JsonElement> Rows(string name) => [.. Vectors.Json($"bitcoin/core/{name}.json").EnumerateArray()];

    private static List<JsonElement> Transactions(string name) => Rows(name).FindAll(row => row[0].ValueKind == JsonValueKind.Array);

    private static IEnumerable<SpendContext> Spends(Transaction transaction, TxOut[] spent) =>
        Enumerable.Range(0, transaction.Inputs.Count).Select(input => new SpendContext(transaction, input, spent));

    private static TxOut[] Outputs(List<JsonElement> coins, string amount) =>
        [
            .. coins.Select(coin => new TxOut(
                Money.Satoshis(coin.GetProperty(amount).GetInt64()),
                Script.FromHex(coin.Text("scriptPubKey"))
            )),
        ];

    private static List<string> Errors(JsonElement row, ScriptFlags flags)
    {
        var transaction = Transaction.Parse(row[1].GetString()!, NBitcoin.Network.Main);
        TxOut[] spent =
        [
            .. transaction
                .Inputs.Select(input =>
                    row[0]
                        .EnumerateArray()
                        .Last(coin => new OutPoint(uint256.Parse(coin[0].GetString()!), (uint)coin[1].GetInt64()) == input.PrevOut)
                )
                .Select(coin => new TxOut(
                    Money.Satoshis(coin.GetArrayLength() > 3 ? coin[3].GetInt64() : 0),
                    new Script(Bytes(coin[2].GetString()!))
                )),
        ];
        return [.. Spends(transaction, spent).Select(spend => spend.Verify(flags).Error).OfType<string>()];
    }

    private static string? Difference(JsonElement row)
    {
        List<JsonElement> extra = row[0].ValueKind == JsonValueKind.Array ? [.. row[0].EnumerateArray()] : [];
        var fields = row.EnumerateArray().Skip(extra.Count > 0 ? 1 : 0).Select(field => field.GetString()!).ToList();
        List<byte[]> witness = [];
        byte[]? output = null;
        foreach (var item in extra.SkipLast(1).Select(item => item.GetString()!))
        {
            if (item == "#CONTROLBLOCK#")
            {
                (output, var control, _) = Tree(witness[^1]);
                witness.Add(control);
            }
            else
            {
                witness.Add(item.StartsWith('#') ? Bytes(item["#SCRIPT#".Length..]) : Convert.FromHexString(item));
            }
        }

        var amount = extra.Count > 0 ? (long)(extra[^1].GetDecimal() * 100_000_000) : 0;
        var error = Spend(Bytes(fields[0]), output ?? Bytes(fields[1]), [.. witness], amount).Verify(Rules(fields[2])).Error ?? "OK";
        return error == fields[3] ? null : $"{error}, not {fields[3]}: {row}";
    }
}
