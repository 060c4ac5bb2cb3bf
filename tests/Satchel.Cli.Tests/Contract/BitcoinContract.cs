using System.Numerics;
using System.Security.Cryptography;
using NBitcoin.DataEncoders;

namespace Satchel.Cli.Tests;

/// <summary>litecoind with no transaction index, a miner who takes whatever is in its mempool, and a fee estimate, which a new node lacks.</summary>
public class LitecoindNetwork : TestNetwork
{
    private readonly Stack<IDisposable> _running = new();
    private Litecoind? _node;
    private LocalServer? _front;
    private volatile bool _stopped;

    public Litecoind Node => _node!;

    public override string Name => "litecoin-regtest";

    public override string Symbol => "LTC";

    public override int Decimals => 8;

    public override string SmallestUnit => "sat";

    public override string Url => _front!.Url;

    public override string FaucetUrl => Node.Url;

    public static string RandomAddress() => Encoders.Bech32("rltc").Encode(0, RandomNumberGenerator.GetBytes(20));

    /// <summary>In satoshis, from the node's own set of unspent outputs. It does one such scan at a time.</summary>
    public static async Task<long> BalanceAsync(Litecoind node, string address) =>
        (long)(
            (await node.CallAsync("scantxoutset", "start", new[] { $"addr({address})" })).GetProperty("total_amount").GetDecimal()
            * 100_000_000
        );

    public override string NewAddress() => RandomAddress();

    public override async Task<BigInteger?> PeerBalanceAsync(string address) => await BalanceAsync(Node, address);

    public override bool IsSubmission(Request request) => request.Method is "sendrawtransaction" or "POST /tx";

    public override string UrlOption(string url) => url.Replace("//", "//u:p@");

    protected override async Task StartAsync()
    {
        _node = Keep(await Litecoind.StartAsync(NodeArguments));
        _front = Keep(Front());
        _ = Task.Run(async () =>
        {
            while (!_stopped)
            {
                _ = (await Node.CallAsync("getrawmempool")).GetArrayLength() > 0 ? await Node.MineAsync() : default;
                await Task.Delay(100);
            }
        });
    }

    protected virtual string[] NodeArguments => ["-txindex=0"];

    protected virtual LocalServer Front() =>
        LocalServer.Proxy(Node.Url, request =>
            request.Method == "estimatesmartfee" ? request.Result(new { feerate = 0.0002m, blocks = 2 }) : null
        );

    protected T Keep<T>(T running)
        where T : IDisposable
    {
        _running.Push(running);
        return running;
    }

    protected override void StopPeer()
    {
        _stopped = true;
        _running.ToList().ForEach(running => running.Dispose());
    }
}

public sealed class EsploraNetwork : LitecoindNetwork
{
    protected override string[] NodeArguments => [];

    public override string UrlOption(string url) => "esplora+" + url;

    protected override LocalServer Front() =>
        LocalServer.Proxy(Keep(new EsploraFront(Node)).Url, request =>
            request.Path == "/fee-estimates" ? new Response(200, """{"1":20.5,"3":20.5,"6":20.5}""") : null
        );
}

public abstract class ProfileNetwork(BitcoinProfile profile) : LitecoindNetwork
{
    protected override string[] NodeArguments => profile == BitcoinProfile.PrunedCore ? BitcoinFront.WithoutIndexes : [];

    public override string UrlOption(string url) => profile == BitcoinProfile.PrunedCore ? base.UrlOption(url) : "esplora+" + url;

    protected override LocalServer Front() => Keep(new BitcoinFront(Node, profile)).Server;
}

public sealed class MempoolSpaceNetwork() : ProfileNetwork(BitcoinProfile.MempoolSpace);

public sealed class BlockstreamNetwork() : ProfileNetwork(BitcoinProfile.Blockstream);

public sealed class PrunedCoreNetwork() : ProfileNetwork(BitcoinProfile.PrunedCore);

public sealed class BitcoinEveryday(LitecoindNetwork network) : EverydayContract(network), IClassFixture<LitecoindNetwork>;

public sealed class BitcoinExactlyOnce(LitecoindNetwork network) : ExactlyOnceContract(network), IClassFixture<LitecoindNetwork>;

public sealed class BitcoinBadLink(LitecoindNetwork network) : BadLinkContract(network), IClassFixture<LitecoindNetwork>;

public sealed class MempoolSpaceEveryday(MempoolSpaceNetwork network) : EverydayContract(network), IClassFixture<MempoolSpaceNetwork>;

public sealed class BlockstreamEveryday(BlockstreamNetwork network) : EverydayContract(network), IClassFixture<BlockstreamNetwork>;

public sealed class PrunedCoreEveryday(PrunedCoreNetwork network) : EverydayContract(network), IClassFixture<PrunedCoreNetwork>;

public sealed class EsploraBadLink(EsploraNetwork network) : BadLinkContract(network), IClassFixture<EsploraNetwork>;
