using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Satchel.Testing;

/// <summary>A fresh anvil on a free loopback port.</summary>
public sealed partial class Anvil : IDisposable
{
    /// <summary>Account 0 of anvil's well-known phrase, which starts with 10,000 ether.</summary>
    public const string FirstAddress = "0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266";

    public const string FirstKey = "0xac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80";

    private readonly List<LocalServer> _fronts = [];
    private readonly Child _process;

    private Anvil(Child process, string url) => (_process, Url) = (process, url);

    public string Url { get; }

    public static Task<Anvil> StartAsync(params string[] arguments) =>
        ListeningAsync(new Child(Peers.Foundry("anvil"), ["--host", "127.0.0.1", "--port", "0", .. arguments]));

    /// <summary>In anvil's place and with its chain id, the node of <c>hardhat</c> or <c>ganache</c>.</summary>
    public static Task<Anvil> StartOtherAsync(string product) => ListeningAsync(Peers.StartNode("ethereum-node.js", [product], ""));

    private static async Task<Anvil> ListeningAsync(Child process)
    {
        await TestRun.UntilAsync("anvil listens", () => Task.FromResult(process.HasExited || Listening().IsMatch(process.Output)));
        Assert.False(process.HasExited, process.Error);
        return new Anvil(process, "http://" + Listening().Match(process.Output).Groups[1].Value);
    }

    public Task<JsonElement> CallAsync(string method, params object?[] parameters) => JsonRpc.CallAsync(Url, method, parameters);

    public Task<string> CastAsync(string command, params string[] arguments) => Peers.CastAsync([command, "--rpc-url", Url, .. arguments]);

    /// <summary>In wei, as <c>cast</c> reports it.</summary>
    public async Task<BigInteger> BalanceAsync(string address) =>
        BigInteger.Parse(await CastAsync("balance", address), CultureInfo.InvariantCulture);

    /// <summary>The URL of a front that gives a real node's name, so that a public chain's id is not taken for a fork's.</summary>
    /// <param name="answer">May answer a request in the node's place.</param>
    public string Disguise(Func<Request, Response?>? answer = null)
    {
        const string Name = "Geth/v1.16.0-stable/linux-amd64/go1.24.4";
        _fronts.Add(
            LocalServer.Proxy(Url, request => request.Method == "web3_clientVersion" ? request.Result(Name) : answer?.Invoke(request))
        );
        return _fronts[^1].Url;
    }

    public void Dispose()
    {
        _fronts.ForEach(front => front.Dispose());
        _process.Dispose();
    }

    [GeneratedRegex(@"Listening on (127\.0\.0\.1:\d+)\s")]
    private static partial Regex Listening();
}
