using System.Net;
using System.Net.Sockets;
using CsCheck;
using Satchel.Keys;

namespace Satchel.Groat.Node.Tests;

public sealed class ScrypListenerTests
{
    [Fact]
    public async Task TweetnaclsDatagramsSettleOnceAmidGarbageAndNothingIsAnswered()
    {
        var node = new ScrypNode();
        var answers = await Satchel.Testing.Peers.OracleAsync(
            "scryp",
            Enumerable
                .Range(0, 4)
                .Select(step => new
                {
                    seed = Hex.Encode(Home.Key(1)),
                    payee = Hex.Encode(Ed25519.PublicKey(Home.Key(2))),
                    time = $"{node.Now + step}",
                    amount = 1 << step,
                })
                .ToList()
        );
        var good = answers.EnumerateArray().Select(answer => Convert.FromHexString(answer.Text("datagram"))).ToList();
        await using var listener = new ScrypListener(node.Node, new IPEndPoint(IPAddress.Loopback, 0));
        using var sender = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        List<byte[]> datagrams =
        [
            [],
            new byte[9_000],
            [.. good[1], 0],
            good[1][..^1],
            [.. good[2][..^1], (byte)(good[2][^1] ^ 1)],
            .. Gen.Byte.Array[139, 141].Take(40),
            good[0],
            good[0],
            good[3],
        ];
        datagrams.ForEach(datagram => sender.Send(datagram, listener.Listening));

        await UntilAsync("the last datagram is pooled", () => Task.FromResult(node.Pooled.Any(payment => payment.Terms.Amount == 8)));
        Assert.Equal([answers[0].Text("id"), answers[3].Text("id")], node.Mine().Select(payment => $"{payment.Id}"));
        Assert.Equal(9UL, node.Account(2).Balance);
        Assert.Equal(0, sender.Available);
        Refused("cannot-listen", () => new ScrypPort(listener.Listening).Dispose());
    }
}
