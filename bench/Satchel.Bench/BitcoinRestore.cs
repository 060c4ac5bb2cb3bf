using System.Diagnostics;
using System.Globalization;

namespace Satchel.Bench;

/// <summary>The first <c>satchel balance</c> of a restored wallet, against litecoind's import and rescan of the same keys.</summary>
internal sealed class BitcoinRestore : IBenchmark
{
    private const int Rounds = 5;

    public string Name => "bitcoin-restore";

    public async Task<IReadOnlyList<Row>> RunAsync()
    {
        using var node = await Litecoind.StartAsync("-txindex=0");
        var (small, large) = (new BusyAccount(1), new BusyAccount(2));
        await BusyAccount.MineAsync(node, 5000, (small, 100), (large, 1000));
        var (few, many) = (await RaceAsync(node, small), await RaceAsync(node, large));

        using var satchel = await RestoreAsync(large);
        var memory = await satchel.PeakMemoryAsync(Balance(node.Url));
        using var counter = LocalServer.Proxy(node.Url, _ => null);
        await satchel.RunAsync(Balance(counter.Url));
        return
        [
            Row.Times("Restore 1,000 transactions in 5,000 blocks", many.Ours, many.Peer, atMost: 2),
            Row.Times("Restore 100 transactions in 5,000 blocks", few.Ours, few.Peer),
            Row.Limit("Time for 1,000 over time for 100", many.Ours / few.Ours, 10, "×"),
            Row.Limit("Peak memory for 1,000", memory, 300, " MB"),
            Row.Limit("Requests of a second `balance`", counter.Requests.Count, 10, ""),
        ];
    }

    private static string[] Balance(string url) => ["balance", "-n", "litecoin-regtest", "--url", url];

    private static async Task<SatchelProcess> RestoreAsync(BusyAccount account)
    {
        var satchel = new SatchelProcess();
        await satchel.RunAsync(["wallet", "restore", "main"], account.Phrase);
        return satchel;
    }

    /// <summary>The median of each side, which take turns so that both meet the same load.</summary>
    private static async Task<(TimeSpan Ours, TimeSpan Peer)> RaceAsync(Litecoind node, BusyAccount account)
    {
        List<TimeSpan> ours = [],
            peer = [];
        for (var round = 0; round < Rounds; round++)
        {
            using var satchel = await RestoreAsync(account);
            var (balance, time) = await satchel.RunAsync(Balance(node.Url));
            Assert.Equal(account.Balance, decimal.Parse(balance.GetProperty("confirmed").GetString()!, CultureInfo.InvariantCulture));
            ours.Add(time);
            peer.Add(await ImportAsync(node, account));
        }

        return (ours.Order().ElementAt(Rounds / 2), peer.Order().ElementAt(Rounds / 2));
    }

    private static async Task<TimeSpan> ImportAsync(Litecoind node, BusyAccount account)
    {
        List<object> requests = [];
        foreach (var (descriptor, last) in account.Ranges)
        {
            var desc = (await node.CallAsync("getdescriptorinfo", descriptor)).GetProperty("descriptor").GetString();
            requests.Add(
                new
                {
                    desc,
                    range = last,
                    timestamp = 0,
                    watchonly = true,
                }
            );
        }

        var wallet = $"{Guid.NewGuid():N}";
        await node.CallAsync("createwallet", wallet, true);
        var clock = Stopwatch.StartNew();
        await node.CallAsync("importmulti", requests, new { rescan = true });
        var time = clock.Elapsed;
        Assert.Equal(account.Balance, (await node.CallAsync("getbalance", "*", 1, true)).GetDecimal());
        await node.CallAsync("unloadwallet", wallet);
        return time;
    }
}
