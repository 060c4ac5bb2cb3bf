namespace Satchel.Bitcoin.Tests;

[Collection(nameof(EsploraNode))]
public class EsploraCacheTests(EsploraNode shared) : EsploraRig(shared)
{
    [Fact]
    public async Task AnInterruptedSyncKeepsWhatItFetched()
    {
        await FundAsync(Own(0), 1000);
        var second = $"/tx/{(await FundAsync(Own(0, branch: 1), 2000)).GetHash()}/hex";
        await Node.MineAsync();
        Answer(path => path == second ? new Response(403, "") : null);
        await RefusedAsync("unauthorized", () => SyncAsync());
        Answer(_ => null);
        Assert.Equal(3000, (await SyncAsync()).Confirmed);
        Assert.Equal(second, Assert.Single(Asked, path => path.EndsWith("/hex", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task RunsThatEachExhaustAQuotaAddUpToOneSyncUntilABlockComes()
    {
        await FundAsync(Own(0), 1000);
        await FundAsync(Own(0, branch: 1), 2000);
        await Node.MineAsync();
        using var front = new BitcoinFront(Node, BitcoinProfile.Blockstream) { QuotaHeaders = "Retry-After: 600\r\n" };
        async Task ExhaustAsync()
        {
            front.Allow(32);
            Assert.Contains("goes on from there", await RefusedAsync("rate-limited", () => SyncAsync(front.Server.Url)));
        }

        // A sync asks about 42 addresses.
        await ExhaustAsync();
        front.Allow(38);
        Assert.Equal(3000, (await SyncAsync(front.Server.Url)).Confirmed);

        await ExhaustAsync();
        await FundAsync(Own(1), 4000);
        await Node.MineAsync();
        front.Allow(700);
        Assert.Equal(7000, (await SyncAsync(front.Server.Url)).Confirmed);
    }

    [Fact]
    public async Task SyncsAtOnceTakeTurnsAndShareTheWork()
    {
        await FundAsync(Own(0), 1000);
        var utxos = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => SyncAsync(), Ct)));
        Assert.All(utxos, utxos => Assert.Equal(1000, utxos.Pending));
        Assert.Single(Server.Requests, request => request.Path.EndsWith("/hex", StringComparison.Ordinal));
    }

    [Fact]
    public async Task ADamagedCacheIsRebuiltAndANewerOneIsLeftAlone()
    {
        await FundAsync(Own(0), 1000);
        await Node.MineAsync();
        await SyncAsync();
        var (path, good) = (CacheFile, File.ReadAllBytes(CacheFile));
        var body = good.AsSpan().IndexOf((byte)'\n');
        Assert.Single(EsploraCache.Load(path, Endpoint.Parse(Server.Url)).Histories);
        Seeded
            .Mutations(good)
            .ForAll(damaged =>
            {
                File.WriteAllBytes(path, damaged);
                var isUsed = false;
                var error = Record.Exception(() => isUsed = !EsploraCache.Load(path, Endpoint.Parse(Server.Url)).Histories.IsEmpty);
                Assert.True(error is null or SatchelException { Code: "newer-format" }, error?.ToString());
                Assert.True(!isUsed || damaged.AsSpan().EndsWith(good.AsSpan(body)));
            });

        File.WriteAllBytes(path, good[..^9]);
        Assert.Equal(1000, (await SyncAsync()).Confirmed);
        Assert.Equal(good, File.ReadAllBytes(path));
        File.WriteAllText(path, """{"version":3}""");
        await RefusedAsync("newer-format", () => SyncAsync());
        Assert.Equal("""{"version":3}""", File.ReadAllText(path));
    }
}
