namespace Satchel.Core.Tests;

public sealed class DialingTests
{
    private static readonly Uri Proxy = new("socks5://me:pw@127.0.0.1:9050");

    [Theory]
    [InlineData("https://node.example", "socks5h://tor:9050", null, "tor")]
    [InlineData("https://node.example", "socks5://tor", "other, .example", null)]
    [InlineData("https://node.example", "socks5://tor", "ample", "tor")]
    [InlineData("http://127.0.0.1:8545", "socks5://tor", null, null)]
    [InlineData("https://node.example", "http://squid:3128", null, null)]
    public void OnlyASocksProxyIsTakenAndNeverForThisMachine(string target, string proxy, string? exempt, string? host) =>
        Assert.Equal(
            host,
            Dialing
                .ProxyFor(new Uri(target), name => name == "all_proxy" ? proxy
                    : name == "NO_PROXY" ? exempt
                    : null)
                ?.Host
        );

    [Fact]
    public void AProxyThatCannotBeUsedStopsTheConnection() =>
        Refused("bad-proxy", () =>
            Dialing.ProxyFor(new Uri("https://node.example"), name => name == "ALL_PROXY" ? "socks4://tor:9050" : null)
        );

    [Fact]
    public async Task APasswordIsSentAsRfc1929HasItAndAnyOtherAnswerIsRefusedClearly()
    {
        byte[] answers = [5, 2, 1, 0, 5, 0, 0, 3, 2, 65, 66, 0, 80];
        using var honest = new Scripted(answers);

        await Dialing.TunnelAsync(honest, Proxy, new Uri("https://a.b"), Ct);

        Assert.Equal([5, 1, 2, 1, 2, .. "me"u8, 2, .. "pw"u8, 5, 1, 0, 3, 3, .. "a.b"u8, 1, 187], honest.Sent);
        Assert.Equal(answers.Length, honest.Position);
        Seeded
            .Mutations(answers)
            .NeverCrashes(bytes =>
                Dialing.TunnelAsync(new Scripted([.. bytes, .. new byte[300]]), Proxy, Proxy, Ct).GetAwaiter().GetResult()
            );
    }

    private sealed class Scripted(byte[] answers) : MemoryStream(answers)
    {
        public List<byte> Sent { get; } = [];

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            Sent.AddRange(buffer.Span);
            return ValueTask.CompletedTask;
        }
    }
}
