using System.Net;
using System.Net.Sockets;
using System.Text.Json;

namespace Satchel.Cli.Tests;

public sealed class ScrypCommandTests : IDisposable
{
    // RFC 8032, 7.1: the secret and public key of test 1, and the public key of test 2.
    private const string Seed = "9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60";
    private const string Payer = "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a";
    private const string Payee = "3d4017c3e843895a92b70aa74d1b7ebc9c982ccf2ec4968cc0cd55f12af4660c";

    private readonly User _user = new();
    private readonly UdpClient _udp = new(new IPEndPoint(IPAddress.Loopback, 0));

    private string Port => $"{((IPEndPoint)_udp.Client.LocalEndPoint!).Port}";

    public void Dispose()
    {
        _udp.Dispose();
        _user.Dispose();
    }

    [Fact]
    public async Task TweetnaclReadsAndVerifiesWhatPaySends()
    {
        var before = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        var result = await _user.JsonAsync([.. Pay("4.1"), "--yes"]);
        var datagram = (await _udp.ReceiveAsync(Ct)).Buffer;
        var read = (await Satchel.Testing.Peers.OracleAsync("scryp", new[] { new { datagram = Hex.Encode(datagram) } }))[0];
        Assert.True(read.GetProperty("verified").GetBoolean());
        Assert.Equal((4_100_000, Payee, Payer), (read.GetProperty("amount").GetInt32(), read.Text("payee"), read.Text("payer")));
        Assert.InRange(long.Parse(read.Text("time"), null), before, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
        Assert.Equal((read.Text("id"), "4.1"), (result.Text("id"), result.Text("amount")));
        Assert.Equal("02" + Hex.Encode(datagram), result.Text("raw"));
    }

    [Fact]
    public async Task PayShowsWhatItSignsAndSendsOnlyWithConsent()
    {
        await _user.FailsAsync(2, "confirmation-needed", Pay("5 units"));
        var shown = (await _user.TypeAsync(["n"], Pay("5 units"))).Exits(1).Error;
        Assert.All(["0.000005 GROAT", Payee, Payer, $"127.0.0.1:{Port}"], part => Assert.Contains(part, shown));
        Assert.Equal(0, _udp.Available);
        Assert.Contains("pays again", (await _user.TypeAsync(["y"], Pay("5 units"))).Exits(0).Output);
        Assert.Equal([0, 0, 0, 5], (await _udp.ReceiveAsync(Ct)).Buffer[8..12]);
    }

    [Theory]
    [InlineData("bad-amount", "4294.967295", "4294.967296", Payee, "localhost", Seed)]
    [InlineData("bad-amount", "from 1 unit", "0", Payee, "localhost", Seed)]
    [InlineData("bad-payee", "only a hash", "1", "groat1rpg6p6hqqc9pxt8s7e9ql7h2yjx7djaq2c7uj5", "localhost", Seed)]
    [InlineData("bad-payee", "quotes", "5", "units", "localhost", Seed)]
    [InlineData("bad-payee", "65 characters", "1", Payee + "0", "localhost", Seed)]
    [InlineData("bad-host", "apart", "1", Payee, "localhost:6882", Seed)]
    [InlineData("bad-host", "neither a name", "1", Payee, "2130706433", Seed)]
    [InlineData("bad-seed-file", "has 33", "1", Payee, "localhost", Seed + "0a")]
    public async Task BadInputIsRefusedAndNothingIsSent(string code, string reason, string amount, string payee, string host, string seed)
    {
        Assert.Contains(reason, await _user.FailsAsync(2, code, [.. Pay(amount, payee, host, seed), "--yes"]));
        Assert.Equal(0, _udp.Available);
    }

    [Fact]
    public async Task RecvPrintsTweetnaclsDatagramsOneALineAndTellsAForgery()
    {
        var question = new
        {
            seed = Seed,
            payee = Payee,
            time = "1800000000123",
            amount = 1_500_000,
        };
        var good = Convert.FromHexString((await Satchel.Testing.Peers.OracleAsync("scryp", new[] { question }))[0].Text("datagram"));
        using var recv = _user.Start(["groat", "scryp", "recv", "--port", "0", "--count", "2", "--json"]);
        await UntilAsync("recv listens", () => Task.FromResult(recv.HasExited || recv.Error.Contains('\n')));
        var listening = IPEndPoint.Parse(JsonElement.Parse(recv.Error).Text("listening"));
        Assert.Equal(IPAddress.Loopback, listening.Address);
        List<byte[]> datagrams =
        [
            [.. good, 0],
            good,
            [0xff, .. good[1..]],
        ];
        datagrams.ForEach(datagram => _udp.Send(datagram, listening));

        var lines = (await recv.WaitAsync()).Exits(0).Output.TrimEnd().Split('\n').Select(line => JsonElement.Parse(line)).ToList();
        Assert.Equal([true, false], lines.Select(line => line.GetProperty("verified").GetBoolean()));
        Assert.Equal(
            ("2027-01-15T08:00:00Z", "1800000000123", "1.5", Payee, Payer),
            (lines[0].Text("time"), lines[0].Text("timeMs"), lines[0].Text("amount"), lines[0].Text("payee"), lines[0].Text("payer"))
        );
        await _user.FailsAsync(1, "cannot-listen", "groat", "scryp", "recv", "--port", Port);
    }

    private string[] Pay(string amount, string payee = Payee, string host = "localhost", string seed = Seed) =>
        ["groat", "scryp", "pay", amount, payee, host, Port, "--seed-file", _user.Files.Write("payer.seed", Convert.FromHexString(seed))];
}
