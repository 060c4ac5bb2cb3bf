using Transaction = NBitcoin.Transaction;

namespace Satchel.Bitcoin.Tests;

public class TransactionExplanationTests
{
    private static readonly Network Main = new BitcoinChain().Networks[0];

    [Fact]
    public void EveryTransactionOfARealBlockAgreesWithNBitcoin()
    {
        var hex = File.ReadAllText(Vectors.PathOf("bitcoin/blocks/mainnet_702861.hex")).Trim();
        var expected = NBitcoin.Block.Parse(hex, NBitcoin.Network.Main).Transactions;
        var reader = new ByteReader(Convert.FromHexString(hex), "block");
        reader.Take(80, "the header");
        Assert.Equal(expected.Count, reader.Count("the transaction count"));
        foreach (var transaction in expected)
        {
            var explanation = TransactionExplanation.Read(reader, Main);
            Assert.Equal(transaction.GetHash().ToString(), explanation.Id);
            Assert.StartsWith(transaction.IsCoinBase ? "A coinbase" : "A signed", explanation.Summary);
            Assert.EndsWith($" {transaction.GetVirtualSize():N0} vB", explanation.ValueOf("size"));
            Assert.Equal(
                transaction.Outputs.Select(output =>
                    (
                        $"{output.Value.ToString(fplus: false).TrimEnd('0').TrimEnd('.')} BTC",
                        output.ScriptPubKey.GetDestinationAddress(NBitcoin.Network.Main)?.ToString() ?? "none"
                    )
                ),
                explanation
                    .Fields.Single(field => field.Name == "outputs")
                    .Fields.Skip(1)
                    .Select(output => (output.Fields[0].Value, output.Fields[^1].Value))
            );
        }

        reader.End();
    }

    [Fact]
    public void CoresValidTransactionsAreCoveredToTheLastByte() => Assert.All(Valid(), raw =>
        {
            var explanation = TransactionExplanation.Explain(raw, Main);
            explanation.Covers(raw.Length);
            Assert.All(explanation.Fields, AssertPartsFill);
            Assert.Equal(Transaction.Load(raw, NBitcoin.Network.Main).GetHash().ToString(), explanation.Id);
        });

    [Fact]
    public void DamagedBytesAreExplainedWholeOrRefused() =>
        Seeded.Mutations(MadeUpBitcoin.Transactions()).NeverCrashes(raw => TransactionExplanation.Explain(raw, Main).Covers(raw.Length));

    [Theory]
    [InlineData("ffffffff", "0xffffffff: final", "100: ignored, as every input is final")]
    [InlineData("fdffffff", "0xfffffffd: replaceable", "100: valid in blocks above this height")]
    [InlineData("02004000", "0x00400002: replaceable, valid once the coin is 1,024 seconds old", "100: valid in blocks above this height")]
    public void AnUnsignedTransactionHasItsLocksInWords(string sequence, string sequenceWords, string locktimeWords)
    {
        var raw = Convert.FromHexString($"0200000001{new string('1', 64)}0000000000{sequence}0100e1f50500000000016a64000000");
        var explanation = TransactionExplanation.Explain(raw, Main);
        Assert.Equal("An unsigned transaction that spends 1 input and pays 1 BTC to 1 output.", explanation.Summary);
        Assert.Equal((sequenceWords, locktimeWords), (explanation.ValueOf("sequence"), explanation.ValueOf("locktime")));
    }

    [Theory]
    [InlineData("0200", "offset 0, the bytes end inside the version")]
    [InlineData("02000000feffffffff", "offset 4, the input count is 4,294,967,295")]
    [InlineData("02000000fd0100", "offset 4, the input count is not written in its shortest form")]
    public void AnErrorGivesTheOffset(string hex, string why) =>
        Assert.Contains(
            why,
            Assert.Throws<SatchelException>(() => TransactionExplanation.Explain(Convert.FromHexString(hex), Main)).Message
        );

    [Fact]
    public void CoresScriptsGiveTheirAddresses()
    {
        var rows = Vectors
            .Json("bitcoin/core/key_io_valid.json")
            .EnumerateArray()
            .Where(row => row[2].Text("chain") == "main" && !row[2].GetProperty("isPrivkey").GetBoolean())
            .ToList();
        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.Equal(row[0].GetString(), ScriptAddress.Of(Main, Convert.FromHexString(row[1].GetString()!))?.Text));
    }

    private static byte[][] Valid() =>
        [
            .. Vectors
                .Json("bitcoin/core/tx_valid.json")
                .EnumerateArray()
                .Where(row => row[0].ValueKind == System.Text.Json.JsonValueKind.Array)
                .Select(row => Convert.FromHexString(row[1].GetString()!)),
        ];

    private static void AssertPartsFill(Field field)
    {
        Assert.True(field.Fields.Count == 0 || field.Fields.Sum(part => part.Length) == field.Length, field.Name);
        Assert.All(field.Fields, AssertPartsFill);
    }
}
