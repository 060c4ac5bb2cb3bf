using System.Text;
using System.Text.Json;

namespace Satchel.Cli.Tests;

/// <summary>What <c>send --batch</c> promises on every chain: each row is paid exactly once.</summary>
public abstract class BatchContract(TestNetwork network)
{
    private const int RowCount = 45;

    [Fact]
    public async Task AListIsPaidOnceHoweverItIsSavedAndAgainOnlyWhenAsked()
    {
        using var payer = await Payer.OnAsync(network);
        var (ann, bob) = (network.NewAddress(), network.NewAddress());
        var plain = payer.User.Files.Write("plain.csv", $"address,amount,label\n{ann},1.5,=1+1\n{bob},0.25,Bob\n{bob},0.25,Bob again\n");
        var resaved = payer.User.Files.Write(
            "resaved.csv",
            [0xFF, 0xFE, .. Encoding.Unicode.GetBytes($"Wages\r\nAmount;Address\r\n0,25;{bob}\r\n0,25;{bob}\r\n1,50;{ann}\r\n")]
        );

        var plan = await payer.User.JsonAsync("send", "--batch", plain, "--dry-run");
        await payer.User.FailsAsync(2, "confirmation-needed", "send", "--batch", plain);
        var first = await PayAsync(payer, plain, "--receipt", payer.User.Files["receipt.csv"]);
        var second = await PayAsync(payer, resaved);

        Assert.Equal(("2", "planned"), (plan.Text("total"), plan.Items("payments")[0].Text("status")));
        Assert.Equal(
            [(2, "confirmed"), (3, "confirmed"), (4, "confirmed")],
            first.Items("payments").Select(row => (row.GetProperty("row").GetInt32(), row.Text("status")))
        );
        Assert.True(second.GetProperty("repeat").GetBoolean());
        Assert.Equal(
            (1.5m, 0.5m, 8 - Payer.Number(first, "fee")),
            (await payer.BalanceAsync(ann), await payer.BalanceAsync(bob), await payer.BalanceAsync())
        );
        Assert.Contains("'=1+1", File.ReadAllText(payer.User.Files["receipt.csv"]));
        Assert.Contains("'=1+1", (await payer.User.RunAsync("history", "--csv")).Exits(0).Output);

        await PayAsync(payer, resaved, "--again");
        await payer.AssertSettlesAtAsync(ann, 3);
    }

    [Fact]
    public async Task OneBadRowSendsNothingAndAllAreNamed()
    {
        using var payer = await Payer.OnAsync(network);
        var payee = network.NewAddress();
        var bad = payer.User.Files.Write("bad.csv", $"address,amount\n{payee},1\n1.23E+45,1\n{payee},1\n{payee},lots\n");
        var dear = payer.User.Files.Write("dear.csv", $"address,amount\n{payee},6\n{network.NewAddress()},6\n");

        Assert.Matches("Line 3:.*Line 5:", await payer.User.FailsAsync(2, "bad-rows", "send", "--batch", bad, "--yes"));
        await payer.User.FailsAsync(1, "insufficient-funds", "send", "--batch", dear, "--yes");

        await payer.AssertSettlesAtAsync(payee, 0);
    }

    /// <summary>The journal gains lines as a window is signed, as the node takes it, and as it confirms.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(RowCount + 1)]
    public async Task KilledAndRunAgainFromAnotherEncodingItPaysEachRowOnce(int records)
    {
        using var payer = await Payer.OnAsync(network);
        string[] payees = [network.NewAddress(), network.NewAddress(), network.NewAddress()];
        var text = string.Concat(Enumerable.Range(0, RowCount).Select(row => $"{payees[row % 3]},0.1\n"));
        using var send = payer.User.Start(["send", "--batch", payer.User.Files.Write("list.csv", text), "--yes", "--wait", "--json"]);

        await payer.KillAfterAsync(send, records);

        await PayAsync(
            payer,
            payer.User.Files.Write("list.txt", [0xFE, 0xFF, .. Encoding.BigEndianUnicode.GetBytes(text.Replace(',', '\t'))])
        );
        foreach (var payee in payees)
        {
            await payer.AssertSettlesAtAsync(payee, 1.5m);
        }
    }

    [Fact]
    public async Task TwoRunsAtOncePayEachRowOnce()
    {
        using var payer = await Payer.OnAsync(network);
        var payee = network.NewAddress();
        var list = payer.User.Files.Write("list.csv", string.Concat(Enumerable.Repeat($"{payee},0.1\n", RowCount)));

        await Task.WhenAll(PayAsync(payer, list), PayAsync(payer, list));

        await payer.AssertSettlesAtAsync(payee, 4.5m);
    }

    [Fact]
    public async Task AnEditedCopyOfAnUnfinishedListIsRefused()
    {
        using var payer = await Payer.OnAsync(network);
        var payee = network.NewAddress();
        var blind = new FakeTerminal(payer.User.Variables, [], null) { Output = new BrokenWriter() };
        (
            await payer.User.RunAsync(blind, ["send", "--batch", payer.User.Files.Write("list.csv", $"{payee},1\n"), "--yes", "--wait"], Ct)
        ).Exits(3);

        var edited = payer.User.Files.Write("list.csv", $"{payee},1\n{payee},2\n");

        Assert.Contains("line 1", await payer.User.FailsAsync(1, "batch-overlap", "send", "--batch", edited, "--yes"));
        Assert.Equal(1, await payer.BalanceAsync(payee));
    }

    private static Task<JsonElement> PayAsync(Payer payer, string file, params string[] more) =>
        payer.User.JsonAsync(["send", "--batch", file, "--yes", "--wait", .. more]);
}

public sealed class GroatBatch(EmbeddedGroatNetwork network) : BatchContract(network), IClassFixture<EmbeddedGroatNetwork>;

public sealed class EthereumBatch(AnvilNetwork network) : BatchContract(network), IClassFixture<AnvilNetwork>;

public sealed class BitcoinBatch(LitecoindNetwork network) : BatchContract(network), IClassFixture<LitecoindNetwork>;

public sealed class SolanaBatch(LiteSvmNetwork network) : BatchContract(network), IClassFixture<LiteSvmNetwork>;
