using System.Net;
using System.Text.Json;
using Satchel.Groat;
using Satchel.Groat.Node;

namespace Satchel.Cli.Tests;

/// <summary>A real <c>satchel groat node</c> on free loopback ports.</summary>
internal sealed class NodeProcess : IDisposable
{
    private readonly Child _child;
    private readonly HttpClient _http = new();

    private NodeProcess(Child child) => _child = child;

    public JsonElement Started => Events[0];

    public string Listen => Started.Text("listen");

    public Uri Api => new(Started.Text("api"));

    public IPEndPoint Udp => IPEndPoint.Parse(Started.Text("udp"));

    public string Notes => _child.Error;

    /// <summary>Every tip that it has announced.</summary>
    public List<(long Height, string Hash)> Tips =>
        [.. Events.Where(line => line.Text("event") == "block").Select(line => (line.GetProperty("height").GetInt64(), line.Text("hash")))];

    private List<JsonElement> Events => [.. _child.Output.Split('\n')[..^1].Select(line => JsonElement.Parse(line))];

    public static async Task<NodeProcess> StartAsync(User user, string data, params string[] options)
    {
        var node = new NodeProcess(
            user.Start([
                "groat",
                "node",
                "--json",
                "--data",
                data,
                "--listen",
                "127.0.0.1:0",
                "--api",
                "127.0.0.1:0",
                "--udp",
                "127.0.0.1:0",
                .. options,
            ])
        );
        try
        {
            await node.UntilAsync("the node is up", () => node.Events.Count > 0);
            return node;
        }
        catch
        {
            node.Dispose();
            throw;
        }
    }

    public Task UntilAsync(string what, Func<bool> condition) => TestRun.UntilAsync(what, () =>
        {
            Assert.False(_child.HasExited, $"The node ended before {what}.\n{_child.Error}");
            return Task.FromResult(condition());
        });

    public async Task<JsonElement> GetAsync(string path) => JsonElement.Parse(await _http.GetStringAsync(new Uri(Api, path), Ct));

    /// <summary>Ends it as <c>kill -9</c> does, and takes in all that it had printed.</summary>
    public async Task KillAsync()
    {
        Assert.False(_child.HasExited, _child.Error);
        _child.Kill();
        await _child.WaitAsync();
    }

    public void Dispose()
    {
        _child.Dispose();
        _http.Dispose();
    }
}

/// <summary>A network with one funded payer, whose blocks take about 2^<c>bits</c> hashes. With a block time, the target moves.</summary>
internal sealed class NodeProcessNetwork
{
    private static readonly byte[] Key = new byte[32];
    private static readonly byte[] PublicKey = Keys.Ed25519.PublicKey(Key);

    public NodeProcessNetwork(int bits, uint? blockTime = null) =>
        Genesis = new Genesis(
            new GenesisSettings("test", DateTimeOffset.UtcNow.AddMinutes(blockTime is null ? -60 : 0).ToUnixTimeMilliseconds(), 1)
            {
                Target = new Hash(UInt128.MaxValue >> bits, UInt128.MaxValue),
                FixedTarget = blockTime is null,
                BlockTime = blockTime ?? 10_000,
                HalfLife = 2,
                Scryp = true,
                Grants = [new Grant(Payer, 1_000 * Coin.UnitsPerGroat)],
            }
        );

    public static AccountId Payer => AccountId.OfKey(PublicKey);

    public Genesis Genesis { get; }

    public static AccountId Account(byte number) => AccountId.Read(Hash.Of([number]).ToBytes());

    public static Payment ScrypToSelf() => ScrypDatagram.Sign(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(), 1, PublicKey, Key);

    /// <summary>Makes a data folder that holds block 0.</summary>
    public string Found(string data)
    {
        RocksStore.Create(StoreLease.ChainFolder(data), BlockRows.Found(Genesis));
        return data;
    }

    /// <summary>Payments of one unit to account 0.</summary>
    public Payment[] Pay(int firstNonce, int count) =>
        [
            .. Enumerable
                .Range(firstNonce, count)
                .Select(nonce => Payment.Sign(PaymentTerms.Create(PublicKey, Account(0), 1, 1_000, (ulong)nonce), Genesis.Hash, Key)),
        ];
}
