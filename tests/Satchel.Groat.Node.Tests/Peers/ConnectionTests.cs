using System.Net;
using Satchel.Wire;

namespace Satchel.Groat.Node.Tests;

public sealed class ConnectionTests
{
    private readonly RelayRig _rig = new();

    [Fact]
    public void TheGenesisIsGivenOnceWithoutAHandshake()
    {
        _rig.Relay.Connected(1, "10.0.0.1:1", outbound: false);
        _rig.Relay.Received(1, PeerProtocol.GenesisRequest);
        Assert.Equal(_rig.Chain.Genesis.Hash, Genesis.Parse(Assert.Single(_rig.Take(1, PeerProtocol.Genesis)).Payload).Hash);

        _rig.Relay.Received(1, PeerProtocol.GenesisRequest);
        _rig.AssertDropped(1, "out of turn");
    }

    [Fact]
    public void AWrongOrMissingHandshakeEndsTheConnection()
    {
        Enumerable.Range(1, 4).ToList().ForEach(peer => _rig.Relay.Connected(peer, $"10.0.0.1:{peer}", outbound: false));
        _rig.Relay.Received(1, (_rig.Version(1) with { Genesis = default }).ToFrame());
        _rig.Relay.Received(2, Messages.Ping.ToFrame(1));
        _rig.Relay.Received(3, _rig.Chain.Extend());
        _rig.Greet(5).Relay.Received(5, _rig.Version(5).ToFrame());
        _rig.Pass(10_100);

        _rig.AssertDropped(1, "another network");
        _rig.AssertDropped(2, "did not start with");
        _rig.AssertDropped(3, "did not start with");
        _rig.AssertDropped(4, "in time");
        _rig.AssertDropped(5, "out of turn");
        Assert.Equal(0, _rig.Height);
    }

    [Fact]
    public void ANewerPeerAndItsUnknownCommandsAreTolerated()
    {
        _rig.Relay.Connected(1, "10.0.0.1:5", outbound: false);
        _rig.Relay.Received(1, (_rig.Version(1) with { Version = 2, Port = 9 }).ToFrame());
        _rig.Relay.Received(1, new Frame("novelty", new byte[1_024]));
        Assert.Equal([new PeerInfo("10.0.0.1:9", false, 0, "test")], _rig.Relay.Peers);

        _rig.Relay.Received(1, new Frame("novelty", new byte[1_025]));
        _rig.AssertDropped(1, "too large");
    }

    [Fact]
    public void OnlyTheSilentPeerIsDropped()
    {
        _rig.Greet(1).Greet(2);
        for (var second = 0; second < 60; second++)
        {
            _rig.Pass(1_000);
            _rig.Take(1, PeerProtocol.Ping).ForEach(ping => _rig.Relay.Received(1, ping with { Command = PeerProtocol.Pong }));
        }

        Assert.Equal([2], _rig.Dropped.Keys);
    }

    [Fact]
    public void TimeThatThisNodeSleptThroughIsNotHeldAgainstAPeer()
    {
        _rig.Greet(1).Offer(1, _rig.Blocks(1));
        _rig.Clock.Now += 3_600_000;
        _rig.Pass(1_000);
        Assert.Empty(_rig.Dropped);
    }

    [Fact]
    public void ConnectionsAreBounded()
    {
        Enumerable.Range(1, 65).ToList().ForEach(peer => _rig.Greet(peer));
        Assert.Equal([65], _rig.Dropped.Keys);

        _rig.Relay.Received(
            1,
            Messages.Addresses.ToFrame([.. Enumerable.Range(1, 100).Select(port => IPEndPoint.Parse($"10.0.0.9:{port}"))])
        );
        _rig.Pass(1_000);
        Assert.Equal(8, _rig.Dialled.Count);
    }

    [Theory]
    [InlineData("10.0.0.1", "10.0.0.2:7000", true)]
    [InlineData("10.0.0.1", "[fd00::2]:7000", true)]
    [InlineData("127.0.0.1", "127.0.0.1:7001", true)]
    [InlineData("10.0.0.1", "127.0.0.1:7001", false)]
    [InlineData("10.0.0.1", "[::1]:7001", false)]
    [InlineData("10.0.0.1", "[::ffff:127.0.0.2]:7001", false)]
    [InlineData("10.0.0.1", "0.0.0.0:7001", false)]
    [InlineData("10.0.0.1", "[::]:7001", false)]
    [InlineData("10.0.0.1", "169.254.1.1:7001", false)]
    [InlineData("10.0.0.1", "224.0.0.1:7001", false)]
    [InlineData("10.0.0.1", "10.0.0.2:0", false)]
    public void ALearntAddressIsDialledOnlyIfItCanBeAnotherNode(string from, string address, bool dialled)
    {
        _rig.Greet(1, from).Relay.Received(1, Messages.Addresses.ToFrame(IPEndPoint.Parse(address)));
        _rig.Pass(100);
        Assert.Equal(dialled ? [address] : [], _rig.Dialled);
    }

    [Fact]
    public void TheWaitBetweenDialsDoublesUpToHalfAMinute()
    {
        _rig.Relay.Connect("teacher:7000");
        for (var failure = 0; failure < 15; failure++)
        {
            var wait = Math.Min(250L << failure, 30_000);
            _rig.Relay.DialFailed(Assert.Single(_rig.Dialled));
            _rig.Dialled.Clear();
            _rig.Pass((wait * 3 / 4) - 100);
            Assert.Empty(_rig.Dialled);
            _rig.Pass((wait / 4) + 200);
        }
    }
}
