using System.Text.Json;

namespace Satchel.Cli.Tests;

/// <summary>A user with an anvil of their own, and a wallet restored from its well-known phrase.</summary>
internal sealed class Developer : IDisposable
{
    private Developer(Anvil anvil) => Anvil = anvil;

    public Anvil Anvil { get; }

    public User User { get; } = new();

    public static async Task<Developer> StartAsync(params string[] anvilArguments)
    {
        var developer = new Developer(await Anvil.StartAsync(anvilArguments));
        await developer.User.AddAnvilWalletAsync();
        developer.User.Options = ["-n", "anvil", "--url", developer.Anvil.Url];
        return developer;
    }

    /// <summary>Sends later commands through a proxy, which passes on each request that <paramref name="answer"/> returns null for.</summary>
    public LocalServer Intercept(Func<Request, Response?> answer)
    {
        var proxy = LocalServer.Proxy(Anvil.Url, answer);
        User.Options = ["-n", "anvil", "--url", proxy.Url];
        return proxy;
    }

    /// <summary>The transaction as anvil has it.</summary>
    public Task<JsonElement> OnChainAsync(JsonElement sent) => Anvil.CallAsync("eth_getTransactionByHash", sent.Text("id"));

    public void Dispose()
    {
        Anvil.Dispose();
        User.Dispose();
    }
}
