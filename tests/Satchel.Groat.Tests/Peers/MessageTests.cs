using System.Net;

namespace Satchel.Groat.Tests;

// Expected bytes and sizes are those of docs/groat-peers.md.
public sealed class MessageTests
{
    private const string VersionHex =
        "00000001" + "000000000000000000000000000000aa000000000000000000000000000000bb" + "0102030405060708" + "1ae1" + "6869";

    [Fact]
    public void AVersionHasTheDocumentedBytes()
    {
        var version = new VersionMessage(1, new Hash(0xaa, 0xbb), 0x0102030405060708, 6881, "hi");
        Assert.Equal(VersionHex, Hex.Encode(version.ToFrame().Payload));
        Assert.Equal(version, VersionMessage.Parse(Convert.FromHexString(VersionHex)));
    }

    [Fact]
    public void AVersionThatIsAcceptedIsWrittenBackTheSame() =>
        Seeded
            .Mutations(Convert.FromHexString(VersionHex))
            .NeverCrashes(bytes => Assert.Equal(bytes, VersionMessage.Parse(bytes).ToFrame().Payload));

    [Fact]
    public void AnAgentCannotActOnATerminal() =>
        Assert.Throws<SatchelException>(() => VersionMessage.Parse(Convert.FromHexString(VersionHex + "1b")));

    [Theory]
    [InlineData("10.0.0.2:6881", "00000000000000000000ffff0a0000021ae1")]
    [InlineData("[fd00::2]:1", "fd0000000000000000000000000000020001")]
    public void AnAddressHasTheDocumentedBytes(string address, string hex)
    {
        Assert.Equal(hex, Hex.Encode(Messages.Addresses.ToFrame(IPEndPoint.Parse(address)).Payload));
        Assert.Equal(address, Assert.Single(Messages.Addresses.Parse(Convert.FromHexString(hex))).ToString());
    }

    [Fact]
    public void EveryListHasTheDocumentedBounds()
    {
        AssertBounds(Messages.Ping, "ping", 8, 1, 1);
        AssertBounds(Messages.Pong, "pong", 8, 1, 1);
        AssertBounds(Messages.Addresses, "addr", 18, 0, 100);
        AssertBounds(Messages.Tip, "tip", 148, 1, 1);
        AssertBounds(Messages.GetHeaders, "getheaders", 32, 1, 80);
        AssertBounds(Messages.Headers, "headers", 148, 0, 2_000);
        AssertBounds(Messages.GetBlocks, "getblocks", 32, 1, 128);
        AssertBounds(Messages.Inventory, "inv", 32, 1, 4_096);
        AssertBounds(Messages.GetPayments, "getpayments", 32, 1, 4_096);
        AssertBounds(Messages.Payments, "payments", 141, 0, 4_096);
    }

    [Fact]
    public void TheLargestGenesisFitsItsMessage()
    {
        var grants = Enumerable
            .Range(0, Genesis.MaxGrants)
            .Select(number => new Grant(AccountId.OfKey(new Hash(0, (uint)number).ToBytes()), 1));
        Assert.Equal(PeerProtocol.MaxPayload("genesis"), new Genesis(Sample.Settings with { Grants = [.. grants] }).ToBytes().Length);
    }

    private static void AssertBounds<T>(ListMessage<T> message, string command, int size, int min, int max)
    {
        var bytes = new byte[size * max];
        new Random(1).NextBytes(bytes);
        var frame = message.ToFrame(message.Parse(bytes));
        Assert.Equal((command, bytes.Length), (frame.Command, PeerProtocol.MaxPayload(command)));
        Assert.Equal(bytes, frame.Payload);
        Assert.Throws<SatchelException>(() => message.Parse(new byte[size * (max + 1)]));
        Assert.Throws<SatchelException>(() => message.Parse(bytes[1..]));
        Assert.Equal(min == 0, Record.Exception(() => message.Parse([])) is null);
    }
}
