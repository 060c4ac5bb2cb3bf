using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using static Satchel.Cli.Tests.ReleaseFolder;

namespace Satchel.Cli.Tests;

/// <summary>Finished payments cost a later command nothing.</summary>
public sealed class LargeJournalTests : IDisposable
{
    private readonly User _user = Open();

    private static string Payee => Payees["groat"];

    private string Log => Assert.Single(Directory.GetFiles(Path.Combine(_user.Home, "journal"), "groat-*.log"));

    [Fact]
    public async Task APaymentIsSentWithAJournalThatIsLargerThanTheMemory()
    {
        const int Memory = 32 << 20,
            Count = 1000;
        var record = JsonNode.Parse(File.ReadLines(Log).ElementAt(1)[9..])!;
        (record["state"], record["told"], record["height"]) = ("Confirmed", true, 1);
        record["transaction"]!["raw"] = new string('0', Memory / Count);
        File.AppendAllLines(
            Log,
            Enumerable
                .Range(0, Count)
                .Select(number =>
                {
                    (record["id"], record["transaction"]!["claims"]) = ($"{number:x64}", new JsonArray($"another#{number}"));
                    var json = record.ToJsonString();
                    return $"{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(json)))[..8]} {json}";
                })
        );

        _user.Variables["DOTNET_GCHeapHardLimit"] = $"{Memory:x}";
        using var send = _user.Start(["send", Payee, "10", "--yes", "--json"]);

        Assert.Equal("confirmed", (await send.WaitAsync()).Exits(0).Json().Text("status"));
    }

    [Fact]
    public async Task SendAndPendingReadNoFinishedPayment()
    {
        var list = _user.Files.Write("list.csv", string.Concat(Enumerable.Repeat($"{Payee},0.01,finished\n", 100)));
        var paid = (await _user.JsonAsync("send", "--batch", list, "--yes")).Items("payments");
        for (var block = 0; block < 6; block++)
        {
            await _user.JsonAsync("faucet", "1");
        }

        await _user.JsonAsync("pending");

        // Every one of them goes bad as on a failing disk, so that to read one is to fail.
        var database = Path.ChangeExtension(Log, ".db");
        var (modified, text) = (File.GetLastWriteTimeUtc(database), File.ReadAllText(database, Encoding.Latin1));
        File.WriteAllText(database, text.Replace("finished", "fanished"), Encoding.Latin1);
        File.SetLastWriteTimeUtc(database, modified);

        Assert.Equal("confirmed", (await _user.JsonAsync("send", Payee, "0.01", "--yes")).Text("status"));
        await _user.JsonAsync("pending");
        await _user.FailsAsync(1, "damaged-journal", "tx", paid[^1].Text("id"));
    }

    public void Dispose() => _user.Dispose();
}
