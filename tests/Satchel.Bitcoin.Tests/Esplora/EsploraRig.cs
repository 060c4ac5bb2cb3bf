using System.Security.Cryptography;
using System.Text.Json.Nodes;
using NBitcoin;
using Network = Satchel.Core.Network;

namespace Satchel.Bitcoin.Tests;

/// <summary>A node with coins to spend, and Esplora in front of it.</summary>
public sealed class EsploraNode : IDisposable
{
    private readonly Lazy<Task> _started;

    public EsploraNode() => _started = new(StartAsync);

    public Litecoind Node { get; private set; } = null!;

    public EsploraFront Front { get; private set; } = null!;

    /// <summary>Mature coinbase outputs, which anyone can spend with <see cref="Anyone"/>.</summary>
    public Queue<NBitcoin.Coin> Coins { get; } = [];

    public static Script Anyone { get; } = new(OpcodeType.OP_TRUE);

    /// <summary>Starts the node on first use, inside a test, since a fixture cannot skip.</summary>
    public Task ReadyAsync() => _started.Value;

    public void Dispose()
    {
        Front?.Dispose();
        Node?.Dispose();
    }

    private async Task StartAsync()
    {
        Node = await Litecoind.StartAsync("-limitancestorcount=200", "-limitdescendantcount=200", "-dustrelayfee=0.00003");
        Front = new EsploraFront(Node);
        var address = Anyone.WitHash.GetAddress(NBitcoin.Altcoins.Litecoin.Instance.Regtest).ToString();
        foreach (var hash in (await Node.MineAsync(60, address)).EnumerateArray())
        {
            var coinbase = (await Node.CallAsync("getblock", hash, 2)).GetProperty("tx")[0].Text("hex");
            Coins.Enqueue(new NBitcoin.Coin(Transaction.Parse(coinbase, NBitcoin.Network.RegTest), 0));
        }

        await Node.MineAsync(100);
    }
}

/// <summary>One test's wallet, cache and view of the server, whose answers the test may change.</summary>
public abstract class EsploraRig : IAsyncLifetime
{
    private static readonly Network Regtest = new BitcoinChain().Networks.Single(network => network.Name == "litecoin-regtest");

    private readonly EsploraNode _shared;
    private readonly TempFolder _folder = new();
    private readonly ExtKey _root = ExtKey.CreateFromSeed(
        SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(TestContext.Current.Test!.TestDisplayName))
    );

    private protected EsploraRig(EsploraNode shared) => _shared = shared;

    private protected Litecoind Node => _shared.Node;

    private protected EsploraFront Front => _shared.Front;

    private protected LocalServer Server { get; private set; } = null!;

    private protected Func<Request, Func<Task<Response>>, Task<Response?>> Intercept { get; set; } = async (_, pass) => await pass();

    private protected List<string> Progress { get; } = [];

    /// <summary>The paths that the last sync asked for.</summary>
    private protected List<string> Asked { get; private set; } = [];

    private protected string CacheFile => Directory.GetFiles(_folder["esplora"], "*.cache").Single();

    public async ValueTask InitializeAsync()
    {
        await _shared.ReadyAsync();
        Server = LocalServer.Proxy(Front.Url, (request, pass) => Intercept(request, pass));
    }

    public ValueTask DisposeAsync()
    {
        Server?.Dispose();
        _folder.Dispose();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    private protected EsploraBackend Open(string? url = null) =>
        new(new Connection(Regtest, Endpoint.Parse("esplora+" + (url ?? Server.Url)), _folder.Path) { Progress = Progress.Add });

    private protected Account Account()
    {
        var (scheme, key) = (Regtest.Chain.SchemesOf(Regtest).Single(one => one.Name == "segwit"), KeyAt(0, 0).PubKey.ToBytes());
        var tree = new AddressTree(_root.PrivateKey.PubKey.ToBytes(), _root.ChainCode, null, default);
        return new Account(Regtest.Chain.ToAddress(Regtest, scheme, key), key, scheme, 0, null) { Tree = tree };
    }

    private protected async Task<UtxoSet> SyncAsync(string? url = null)
    {
        var keychain = new Keychain(Regtest, Account());
        using var backend = Open(url);
        var before = Server.Requests.Count;
        var activity = await backend.SyncAsync(keychain, Ct);
        Asked = [.. Server.Requests.Skip(before).Select(request => request.Path)];
        return new UtxoSet(keychain, activity);
    }

    private protected Script Own(int index, int branch = 0) => KeyAt(branch, index).PubKey.WitHash.ScriptPubKey;

    private protected NBitcoin.Coin FreshCoin() => _shared.Coins.Dequeue();

    /// <summary>Pays from a coin that anyone can spend, or one at the wallet's first address. Output 1 is change, to the coin's script.</summary>
    private protected Transaction Pay(NBitcoin.Coin coin, Script to, long value, long fee = 1000)
    {
        var transaction = NBitcoin.Network.RegTest.CreateTransaction();
        transaction.Inputs.Add(coin.Outpoint, sequence: 0xfffffffd);
        transaction.Outputs.Add(Money.Satoshis(value), to);
        transaction.Outputs.Add(coin.Amount - Money.Satoshis(value + fee), coin.ScriptPubKey);
        transaction.Inputs[0].WitScript =
            coin.ScriptPubKey == Own(0)
                ? PayToWitPubKeyHashTemplate.Instance.GenerateWitScript(
                    transaction.Inputs.AsIndexedInputs().First().Sign(KeyAt(0, 0), coin, new SigningOptions(SigHash.All)),
                    KeyAt(0, 0).PubKey
                )
                : new WitScript(Op.GetPushOp(EsploraNode.Anyone.ToBytes()));
        return transaction;
    }

    private protected async Task<Transaction> SendAsync(Transaction transaction)
    {
        await Node.CallAsync("sendrawtransaction", transaction.ToHex());
        return transaction;
    }

    private protected Task<Transaction> FundAsync(Script to, long value) => SendAsync(Pay(FreshCoin(), to, value));

    /// <summary>A chain of payments of 10,000, each from the change of the one before.</summary>
    private protected async Task<List<Transaction>> SendManyAsync(int count, Script to, NBitcoin.Coin? from = null)
    {
        var sent = new List<Transaction>();
        for (var coin = from ?? FreshCoin(); sent.Count < count; coin = new NBitcoin.Coin(sent[^1], 1))
        {
            sent.Add(await SendAsync(Pay(coin, to, 10_000)));
        }

        return sent;
    }

    /// <summary>Changes the JSON of each answer whose path matches.</summary>
    private protected void Rewrite(Func<string, bool> matches, Action<JsonNode> change) =>
        Intercept = async (request, pass) =>
        {
            var response = await pass();
            if (!matches(request.Path))
            {
                return response;
            }

            var json = JsonNode.Parse(response.Body)!;
            change(json);
            return response with { Body = json.ToJsonString() };
        };

    /// <summary>Answers in the server's place wherever <paramref name="answer"/> is not null.</summary>
    private protected void Answer(Func<string, Response?> answer) =>
        Intercept = async (request, pass) => answer(request.Path) ?? await pass();

    private Key KeyAt(int branch, int index) => _root.Derive((uint)branch).Derive((uint)index).PrivateKey;
}

[CollectionDefinition(nameof(EsploraNode))]
public sealed class SharingOneEsploraNode : ICollectionFixture<EsploraNode>;
