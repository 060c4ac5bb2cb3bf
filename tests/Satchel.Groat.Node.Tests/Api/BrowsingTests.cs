namespace Satchel.Groat.Node.Tests;

public sealed class BrowsingTests
{
    [Fact]
    public async Task ANodeAndItsFolderGiveTheSamePages()
    {
        await using var served = await ServedNode.StartAsync();
        var payments = Enumerable.Range(0, 25).Select(nonce => served.Pay(1, (ulong)nonce, fee: 3)).ToArray();
        var block = served.Mine(payments);
        for (var empty = 0; empty < 9; empty++)
        {
            served.Mine();
        }

        await using (var gateway = await served.GatewayAsync())
        {
            await CheckAsync(gateway);
        }

        await served.Running.DisposeAsync();
        await using var client = await served.Home.ConnectAsync();
        await CheckAsync(Assert.IsType<EmbeddedGateway>(((GroatClient)client).Gateway));

        async Task CheckAsync(IGateway gateway)
        {
            var overview = (ChainOverview)await gateway.LoadAsync(new(ChainSubject.Overview, From: "2"), 10, Ct);
            Assert.Equal([10, 9, 8, 7, 6, 5, 4, 3], overview.Newest.Select(header => header.Height));
            Assert.Equal([2, 1, 0], overview.Listed.Select(header => header.Height));
            Assert.Equal(payments[17..].Select(payment => payment.Id).Reverse(), overview.Payments.Select(movement => movement.Id));

            var last = (BlockSight)await gateway.LoadAsync(new(ChainSubject.Block, $"{block.Hash}", "20"), 10, Ct);
            Assert.Equal(75UL, last.Fees);
            Assert.Equal(payments[20..].Select(payment => payment.Id), last.Movements.Select(movement => movement.Id));
            Assert.Empty(((BlockSight)await gateway.LoadAsync(new(ChainSubject.Block, "1", "999"), 10, Ct)).Movements);

            var place = new ChainPlace(ChainSubject.Account, $"{TestChain.Id(2)}");
            var next = ((AccountSight)await gateway.LoadAsync(place, 10, Ct)).History.Next;
            var older = ((AccountSight)await gateway.LoadAsync(place with { From = $"{next}" }, 10, Ct)).History;
            Assert.Equal(payments[..5].Select(payment => payment.Id).Reverse(), older.Confirmed.Select(movement => movement.Id));
            Assert.Null(older.Next);

            ChainPlace[] nowhere =
            [
                new(ChainSubject.Block, "11"),
                new(ChainSubject.Block, "-1"),
                new(ChainSubject.Block, "1", "99999999999"),
                new(ChainSubject.Payment, $"{block.Hash}"),
                place with
                {
                    From = "7",
                },
            ];
            await Assert.AllAsync(nowhere, async bad => Assert.IsType<NothingThere>(await gateway.LoadAsync(bad, 10, Ct)));
            await RefusedAsync("input-too-large", () => gateway.SearchAsync(new string('1', 201), Ct));
            Assert.DoesNotContain("junk", await RefusedAsync("bad-search", () => gateway.SearchAsync("test test junk", Ct)));
        }
    }

    [Fact]
    public async Task APageOtherThanTheOneAskedForIsRefused()
    {
        await using var served = await ServedNode.StartAsync();
        served.Mine(served.Pay(1, 0), served.Pay(1, 1));
        using var liar = new LocalServer(async request =>
            await JsonRpc.SendAsync(
                served.Url,
                request with
                {
                    Path = request.Path.Replace("offset=1", "offset=0").Replace("before=1", "before=2").Replace("blocks/5", "blocks/1"),
                }
            )
        );
        await using var gateway = await served.GatewayAsync(liar.Url);

        Assert.Single((await gateway.BlockSliceAsync(new(1), 0, 1, Ct))!.Payments);
        await RefusedAsync("bad-reply", () => gateway.BlockSliceAsync(new(1), 1, 1, Ct));
        await RefusedAsync("bad-reply", () => gateway.BlockSliceAsync(new(5), 0, 1, Ct));
        await RefusedAsync("bad-reply", () => gateway.HeadersAsync(1, 1, Ct));
    }
}
