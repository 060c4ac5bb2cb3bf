using static Satchel.Groat.Node.Tests.Home;

namespace Satchel.Groat.Node.Tests;

public sealed class SharingTests
{
    [Fact]
    public async Task ClientsThatStartAtOnceFoundOneChainAndAllGetTheirCoins()
    {
        using var home = new Home();
        var ledgers = await Task.WhenAll(
            Enumerable
                .Range(0, 8)
                .Select(_ =>
                    Task.Run(
                        async () =>
                        {
                            await using var client = await home.FundedAsync();
                            return client.Ledger;
                        },
                        Ct
                    )
                )
        );

        await using var client = await home.ConnectAsync();
        Assert.Equal([client.Ledger], ledgers.Distinct());
        Assert.Equal("80", await BalanceAsync(client, 1));
    }

    [Fact]
    public async Task AnIdleClientLetsOthersInAndSeesWhatTheyDid()
    {
        using var home = new Home();
        await using var idle = await home.FundedAsync();
        await using var other = await home.FundedAsync();
        Assert.Equal("20", await BalanceAsync(idle, 1));
    }

    [Fact]
    public async Task AChainThatIsDeletedStartsAfreshUnderAnotherName()
    {
        using var home = new Home();
        await using var old = await home.FundedAsync();
        using (await home.LockAsync())
        {
            Directory.Delete(home.ChainFolder, recursive: true);
        }

        await RefusedAsync("wrong-network", () => old.InfoAsync(Ct));
        await using var fresh = await home.ConnectAsync();
        Assert.NotEqual(old.Ledger, fresh.Ledger);
        Assert.Equal("0", await BalanceAsync(fresh, 1));
    }

    [Fact]
    public async Task HundredsOfSendsConfirmWhileTheClockStandsStillOrGoesBack()
    {
        var clock = new SetClock { Now = DateTimeOffset.FromUnixTimeSeconds(1_800_000_000) };
        using var home = new Home(clock);
        await using var client = await home.FundedAsync();
        for (var sent = 0; sent < 200; sent++)
        {
            await PayAsync(client, 1, 2, "0.01");
        }

        Assert.Equal(clock.Now, (await client.InfoAsync(Ct)).Time);
        clock.Now -= TimeSpan.FromDays(1);
        await PayAsync(client, 1, 2, "0.01");
        Assert.Equal("2.01", await BalanceAsync(client, 2));
        Assert.Null((await EmbeddedGroat.CheckAsync(home.Connection, Ct)).Fault);
    }

    private sealed class SetClock : TimeProvider
    {
        public DateTimeOffset Now { get; set; }

        public override DateTimeOffset GetUtcNow() => Now;
    }
}
