using System.Text.Json;
using NBitcoin;
using NBitcoin.Altcoins;
using Network = Satchel.Core.Network;

namespace Satchel.Bitcoin.Tests;

/// <summary>A litecoind behind a proxy that counts calls, a backend on it, and a segwit account whose keys NBitcoin derives.</summary>
internal sealed class CoreRig : IDisposable
{
    public static readonly Network Regtest = new BitcoinChain().Networks.Single(network => network.Name == "litecoin-regtest");

    private readonly ExtKey _root = ExtKey.CreateFromSeed(new byte[32]);
    private readonly LocalServer _proxy;

    private CoreRig(Litecoind node)
    {
        Node = node;
        _proxy = LocalServer.Proxy(node.Url, request => Intercept(request));
        Backend = new CoreBackend(Connection(_proxy.Url.Replace("//", "//u:p@")) with { Progress = Progress.Add });
    }

    public Litecoind Node { get; }

    public CoreBackend Backend { get; }

    public TempFolder Data { get; } = new();

    public List<string> Progress { get; } = [];

    public Func<Request, Response?> Intercept { get; set; } = _ => null;

    public string CacheFile => ScanFile.PathOf(Data.Path, Keychain());

    public static async Task<CoreRig> StartAsync(params string[] arguments) =>
        new(await Litecoind.StartAsync(["-disablewallet", .. arguments]));

    /// <summary>The methods that a request calls: one, or a batch.</summary>
    public static List<string> MethodsOf(Request request) =>
        request.Body.StartsWith('[')
            ? [.. JsonElement.Parse(request.Body).EnumerateArray().Select(call => call.GetProperty("method").GetString()!)]
            : [request.Method];

    public Connection Connection(string url) => new(Regtest, Endpoint.Parse(url), Data.Path);

    public Keychain Keychain(DateTimeOffset? birthday = null) =>
        new(
            Regtest,
            new Account(Address(0), KeyAt(0, 0).PubKey.ToBytes(), Regtest.Chain.SchemesOf(Regtest)[0], 0, null)
            {
                Tree = new AddressTree(_root.GetPublicKey().ToBytes(), _root.ChainCode, null, default),
                Birthday = birthday,
            }
        );

    public Address Address(int index, int branch = 0) =>
        new(KeyAt(index, branch).PubKey.GetAddress(ScriptPubKeyType.Segwit, Litecoin.Instance.Regtest).ToString());

    public async Task<uint256> PayAsync(int index, long satoshis)
    {
        using var payer = new CoreBackend(Connection(Node.Url));
        return uint256.Parse(await payer.FaucetAsync(Address(index), satoshis, Ct));
    }

    public async Task<UtxoSet> SyncAsync(DateTimeOffset? birthday = null) =>
        new(Keychain(birthday), await Backend.SyncAsync(Keychain(birthday), Ct));

    /// <summary>Signs away output 0 of a transaction that paid this address, all but the fee: to a change address, or to a stranger.</summary>
    public Transaction Spend(uint256 funding, long value, (int Index, int Branch) owner, long fee, int? change = null)
    {
        var key = KeyAt(owner.Index, owner.Branch);
        var payee = (change is { } index ? KeyAt(index, 1) : KeyAt(0, 7)).PubKey.WitHash.ScriptPubKey;
        var transaction = NBitcoin.Network.RegTest.CreateTransaction();
        transaction.Inputs.Add(new TxIn(new OutPoint(funding, 0)) { Sequence = 0 });
        transaction.Outputs.Add(Money.Satoshis(value - fee), payee);
        transaction.Sign(
            key.GetWif(NBitcoin.Network.RegTest),
            new NBitcoin.Coin(funding, 0, Money.Satoshis(value), key.PubKey.WitHash.ScriptPubKey)
        );
        return transaction;
    }

    public async Task<Transaction> SendAsync(Transaction transaction)
    {
        Assert.Null((await Backend.SubmitAsync(transaction, Ct)).Refusal);
        return transaction;
    }

    /// <summary>Every method that the backend calls during the work.</summary>
    public async Task<List<string>> CallsAsync(Func<Task> work)
    {
        var before = _proxy.Requests.Count;
        await work();
        return [.. _proxy.Requests.Skip(before).SelectMany(MethodsOf)];
    }

    public void Dispose()
    {
        Backend.Dispose();
        _proxy.Dispose();
        Node.Dispose();
        Data.Dispose();
    }

    private Key KeyAt(int index, int branch) => _root.Derive((uint)branch).Derive((uint)index).PrivateKey;
}
