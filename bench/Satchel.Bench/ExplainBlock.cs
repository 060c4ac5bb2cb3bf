using NBitcoin;

namespace Satchel.Bench;

/// <summary>Explains mainnet block 702861 as JSON, and its first quarter, to see how time grows with size.</summary>
internal sealed class ExplainBlock : IBenchmark
{
    public string Name => "explain-block";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var satchel = new SatchelProcess();
        using var files = new TempFolder();
        var path = Vectors.PathOf("bitcoin/blocks/mainnet_702861.hex");
        var block = Block.Parse((await File.ReadAllTextAsync(path)).Trim(), NBitcoin.Network.Main);
        var (whole, wholeSize) = (await TimeAsync(satchel, path, block), block.GetSerializedSize());

        var size = 0;
        block.Transactions = [.. block.Transactions.TakeWhile(transaction => (size += transaction.GetSerializedSize()) < wholeSize / 4)];
        block.UpdateMerkleRoot();
        await File.WriteAllTextAsync(files["quarter.hex"], Convert.ToHexString(block.ToBytes()));
        var quarter = await TimeAsync(satchel, files["quarter.hex"], block);
        return
        [
            Row.Limit("Peak memory, 2,500 transactions as JSON", await satchel.PeakMemoryAsync(["explain", path]), 500, " MB"),
            Row.Times("The whole block, beside its first quarter", whole, quarter, atMost: 4.5),
        ];
    }

    /// <summary>The best of three runs.</summary>
    private static async Task<TimeSpan> TimeAsync(SatchelProcess satchel, string path, Block block)
    {
        var times = new List<TimeSpan>();
        while (times.Count < 3)
        {
            var (json, time) = await satchel.RunAsync(["explain", path]);
            Assert.Equal(block.Header.GetHash().ToString(), json.Text("id"));
            times.Add(time);
        }

        return times.Min();
    }
}
