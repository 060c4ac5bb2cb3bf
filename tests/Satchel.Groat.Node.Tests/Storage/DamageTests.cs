using static Satchel.Groat.Node.Tests.Home;

namespace Satchel.Groat.Node.Tests;

public sealed class DamageTests : IDisposable
{
    private readonly Home _home = new();

    public void Dispose() => _home.Dispose();

    [Theory]
    [InlineData("CURRENT", false)]
    [InlineData("CURRENT", true)]
    [InlineData("MANIFEST-*", false)]
    [InlineData("MANIFEST-*", true)]
    [InlineData("*.sst", false)]
    [InlineData("*.sst", true)]
    public async Task ALostOrGarbledFileIsReportedAndNoNewChainTakesItsPlace(string pattern, bool garble)
    {
        await (await _home.FundedAsync()).DisposeAsync();
        var path = Directory.GetFiles(_home.ChainFolder, pattern).Max()!;
        var content = await File.ReadAllBytesAsync(path, Ct);
        File.Delete(path);
        if (garble)
        {
            await File.WriteAllBytesAsync(path, [.. content.Select((value, place) => (byte)(place == 12 ? ~value : value))], Ct);
        }

        Assert.Contains(_home.ChainFolder, await RefusedAsync("damaged-chain", async () =>
            {
                await using var broken = await _home.ConnectAsync();
                await BalanceAsync(broken, 1);
            }));

        await File.WriteAllBytesAsync(path, content, Ct);
        await using var client = await _home.ConnectAsync();
        Assert.Equal("10", await BalanceAsync(client, 1));
    }

    [Fact]
    public async Task DeletingLogFilesLosesNothing()
    {
        await (await _home.FundedAsync()).DisposeAsync();
        Array.ForEach(Directory.GetFiles(_home.ChainFolder, "*.log"), File.Delete);
        await using var client = await _home.ConnectAsync();
        Assert.Equal("10", await BalanceAsync(client, 1));
    }

    [Fact]
    public async Task ANewerFormatIsRefused()
    {
        await (await _home.ConnectAsync()).DisposeAsync();
        using (var store = RocksStore.Open(_home.ChainFolder))
        {
            store.Write([new Row(Schema.VersionKey, [0, 0, 0, 2])]);
        }

        await RefusedAsync("newer-format", _home.ConnectAsync);
    }

    [Fact]
    public async Task AChainThatWasOnlyHalfFoundedIsFoundedAgain()
    {
        Directory.CreateDirectory(_home.ChainFolder + ".new");
        await File.WriteAllTextAsync(Path.Combine(_home.ChainFolder + ".new", "CURRENT"), "MANI", Ct);
        await using var client = await _home.FundedAsync();
        Assert.Equal("10", await BalanceAsync(client, 1));
    }

    [Fact]
    public async Task StorageTroubleLeavesASubmissionInDoubtAndTheSameBytesWorkLater()
    {
        await using var client = await _home.FundedAsync();
        var signed = await SignAsync(client, 1, 2, "1");
        var current = Path.Combine(_home.ChainFolder, "CURRENT");
        using (await _home.LockAsync())
        {
            File.Move(current, current + ".away");
        }

        await Assert.ThrowsAsync<EndpointException>(() => client.SubmitAsync(signed, Ct));
        File.Move(current + ".away", current);
        Assert.Null((await client.SubmitAsync(signed, Ct)).Refusal);
        Assert.Equal("1", await BalanceAsync(client, 2));
    }
}
