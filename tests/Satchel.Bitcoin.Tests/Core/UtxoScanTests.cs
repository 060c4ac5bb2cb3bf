namespace Satchel.Bitcoin.Tests;

public sealed class UtxoScanTests
{
    private const long One = 100_000_000;

    [Fact]
    public async Task APrunedNodeGivesTheCoinsAcrossGapsAbsencesAndReorgs()
    {
        using var rig = await CoreRig.StartAsync(BitcoinFront.WithoutIndexes);
        using var front = new BitcoinFront(rig.Node, BitcoinProfile.PrunedCore);
        using var backend = new CoreBackend(rig.Connection(front.Url));
        var keychain = rig.Keychain();
        async Task<UtxoSet> SyncAsync() => new(keychain, await backend.SyncAsync(keychain, Ct));
        int Searches() => front.Server.Requests.Count(request => request.Method == "scantxoutset");

        // The coin at 600 makes the search go on to 1,601. The mined one is not mature.
        var (old, far) = (await rig.PayAsync(600, One), await rig.PayAsync(1500, 2 * One));
        await rig.Node.MineAsync(4, rig.Address(3).Text);
        var utxos = await SyncAsync();
        Assert.Equal((3 * One, 200 * One, 1501), (utxos.Confirmed, utxos.Pending, utxos.NextUnused(Branch.Receive).Index));
        Assert.Equal(
            [103, 101, 102],
            utxos.Unspent.Where(coin => coin.Funding is null).OrderBy(coin => coin.Owner.Index).Select(coin => coin.Height)
        );

        var searches = Searches();
        await rig.SendAsync(rig.Spend(old, One, (600, 0), fee: 5000, change: 0));
        Assert.Equal((200 * One) - 5000, (await SyncAsync()).Pending);
        await rig.Node.MineAsync();
        Assert.Equal(((3 * One) - 5000, searches), ((await SyncAsync()).Confirmed, Searches()));

        // While the wallet is away, its change is spent in a block that is then pruned.
        var change = (await SyncAsync()).Unspent.Single(coin => coin.Owner.Branch == Branch.Change).OutPoint.Hash;
        await rig.SendAsync(rig.Spend(change, One - 5000, (0, 1), fee: 5000));
        await rig.Node.MineAsync(5);
        await rig.SendAsync(rig.Spend(far, 2 * One, (1500, 0), fee: 5000));
        var last = (await rig.Node.MineAsync())[0];
        utxos = await SyncAsync();
        Assert.Equal((0, 1501, 1), (utxos.Confirmed, utxos.NextUnused(Branch.Receive).Index, utxos.NextUnused(Branch.Change).Index));
        var history = utxos.HistoryOf(rig.Address(0), 10);
        Assert.Equal((false, 5000), (history.IsComplete, Assert.Single(history.Transfers).Standing.Fee?.Units));

        await rig.Node.CallAsync("invalidateblock", last);
        Assert.Equal(2 * One, (await SyncAsync()).Confirmed);
    }

    [Fact]
    public async Task OnADefaultNodeOnlyAHistoryWithABirthdayReadsTheWholeChain()
    {
        using var rig = await CoreRig.StartAsync(BitcoinFront.WithoutIndexes);
        var emptied = await rig.PayAsync(0, One);
        await rig.SendAsync(rig.Spend(emptied, One, (0, 0), fee: 5000, change: 0));
        await rig.Node.MineAsync(1000);
        var (isBusy, lies) = (true, true);
        using var proxy = LocalServer.Proxy(rig.Node.Url, async (request, pass) =>
        {
            if (request.Method == "scantxoutset" && isBusy)
            {
                isBusy = false;
                return request.Error(-8, "Scan already in progress, use action \"abort\" or \"status\"", status: 500);
            }

            var honest = await pass();
            return request.Method == "scantxoutset" && lies ? honest with { Body = honest.Body.Replace("0.99995", "0.5") } : honest;
        });
        List<string> notices = [];
        using var backend = new CoreBackend(
            rig.Connection(proxy.Url.Replace("//", "//u:p@")) with
            {
                Network = CoreRig.Regtest with { Kind = NetworkKind.Test },
                Notice = notices.Add,
            }
        );
        var keychain = rig.Keychain(DateTimeOffset.UtcNow.AddDays(-1));
        Assert.Contains("otherwise than its transaction", await RefusedAsync("bad-reply", () => backend.SyncAsync(keychain, Ct)));

        lies = false;
        var quick = new UtxoSet(keychain, await backend.SyncAsync(keychain, Ct));
        Assert.Equal((One - 5000, true), (quick.Confirmed, Assert.Single(quick.Unspent).Funding is not null));
        Assert.Contains("up to block 1,101", quick.Activity.Limitation);
        Assert.DoesNotContain("getblock", proxy.Requests.SelectMany(CoreRig.MethodsOf));

        var whole = await backend.SyncHistoryAsync(keychain, Ct);
        Assert.Contains("1,101 whole blocks", notices[^1]);
        Assert.Equal((2, null), (whole.Transactions.Count, whole.Limitation));
        Assert.Null((await backend.SyncAsync(keychain, Ct)).Limitation);

        // A birthday that comes later moves the start of a scan that was too long to begin.
        File.Delete(rig.CacheFile);
        Assert.Contains("wallet birthday", (await backend.SyncAsync(rig.Keychain(), Ct)).Limitation);
        Assert.Null((await backend.SyncAsync(rig.Keychain(DateTimeOffset.UtcNow.AddDays(1)), Ct)).Limitation);
    }
}
