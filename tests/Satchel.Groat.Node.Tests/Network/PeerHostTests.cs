using System.Net;
using System.Net.Sockets;
using Satchel.Wire;

namespace Satchel.Groat.Node.Tests;

public class PeerHostTests
{
    private static readonly IPEndPoint AnyPort = new(IPAddress.Loopback, 0);

    [Fact]
    public async Task ANodeCatchesUpAndReconnectsWhenItsPeerComesBack()
    {
        var (chain, follower) = (new TestChain(), NodeOn(new TestChain()));
        var leader = NodeOn(chain);
        await using var following = new PeerHost(follower, null, _ => { });
        var port = AnyPort;
        for (var round = 0; round < 2; round++)
        {
            // More large blocks than may wait at once.
            for (var block = round * 6; block < (round + 1) * 6; block++)
            {
                chain.Extend(
                    round == 0 ? [.. Enumerable.Range(block * 500, 500).Select(nonce => chain.Pay(1, 1, 1, (ulong)nonce, fee: 0))] : []
                );
            }

            await using var leading = new PeerHost(leader, port, _ => { });
            if (round == 0)
            {
                following.Connect($"{port = leading.Listening!}");
            }

            await UntilAsync("it has the tip", () => Task.FromResult(follower.Use(state => state.Reader.TipHash) == chain.Tip));
        }
    }

    [Fact]
    public async Task APortThatIsTakenIsReported()
    {
        var node = NodeOn(new TestChain());
        await using var host = new PeerHost(node, AnyPort, _ => { });
        Refused("cannot-listen", () => _ = new PeerHost(node, host.Listening, _ => { }));
    }

    [Fact]
    public async Task APeerThatHangsUpGivesNoGenesis()
    {
        using var listener = new TcpListener(AnyPort);
        listener.Start();
        var fetching = PeerHost.FetchGenesisAsync($"{listener.LocalEndpoint}", Ct);
        (await listener.AcceptSocketAsync(Ct)).Dispose();
        await RefusedAsync("peer-unreachable", () => fetching);
    }

    [Fact]
    public async Task APeerThatNeverReadsIsClosedAtTheLimit()
    {
        using var listener = new TcpListener(AnyPort);
        listener.Start();
        using var socket = new PeerSocket(await Dialer.ConnectAsync(HostAndPort.Of((IPEndPoint)listener.LocalEndpoint), Ct));
        var (frame, sent) = (new Frame(PeerProtocol.Block, new byte[1 << 20]), 0L);
        for (; socket.Reason is null && sent < 2L * PeerSocket.MaxBacklog; sent += frame.Payload.Length)
        {
            socket.Send(frame);
        }

        Assert.Equal("It does not read what it is sent.", socket.Reason);
        Assert.True(sent >= PeerSocket.MaxBacklog);
        await socket.Written;
    }

    private static FullNode NodeOn(TestChain chain) => new(chain.Store, new StoppedClock());

    private sealed class StoppedClock : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => DateTimeOffset.FromUnixTimeMilliseconds(TestChain.Now);
    }
}
