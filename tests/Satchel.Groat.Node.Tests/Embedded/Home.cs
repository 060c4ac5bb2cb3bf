using Satchel.Keys;

namespace Satchel.Groat.Node.Tests;

/// <summary>A data folder with an embedded chain, and numbered accounts to use on it.</summary>
internal sealed class Home(TimeProvider? clock = null) : IDisposable
{
    private readonly TempFolder _folder = new();

    public IChain Chain { get; } = EmbeddedGroat.CreateChain(clock ?? TimeProvider.System);

    public Connection Connection => new(Chain.Networks[0], null, _folder["groat"]);

    public string ChainFolder => StoreLease.ChainFolder(Connection.DataFolder);

    public static Amount Groats(string text) => Amount.Parse(text, Coin.Asset);

    public static byte[] Key(int number) => [.. Enumerable.Repeat((byte)number, 32)];

    public static Account Account(int number)
    {
        var key = Ed25519.PublicKey(Key(number));
        return new Account(AccountId.OfKey(key).Address, key, new Scheme("groat", null, "tests"), 0, null);
    }

    public static Address Address(int number) => Account(number).Address;

    public static Task<Plan> PlanAsync(
        IChainClient client,
        int from,
        int to,
        string? amount,
        int? nonce = null,
        params SignedTransaction[] inFlight
    ) =>
        client.PlanAsync(
            new PaymentRequest(Account(from), Address(to), Coin.Asset, amount is null ? null : Groats(amount))
            {
                Options = nonce is null ? PaymentOptions.None : PaymentOptions.None.With(PaymentOption.Nonce, $"{nonce}"),
            },
            inFlight,
            Ct
        );

    public static async Task<SignedTransaction> SignAsync(IChainClient client, int from, int to, string? amount, int? nonce = null)
    {
        using var keys = new SingleKey(Curve.Ed25519, Secret.Copy(Key(from)));
        return client.Sign(await PlanAsync(client, from, to, amount, nonce), keys);
    }

    public static async Task<SignedTransaction> PayAsync(IChainClient client, int from, int to, string? amount)
    {
        var signed = await SignAsync(client, from, to, amount);
        Assert.Null((await client.SubmitAsync(signed, Ct)).Refusal);
        return signed;
    }

    public static async Task<string> BalanceAsync(IChainClient client, int account) =>
        (await client.BalanceAsync(Address(account), Coin.Asset, Ct)).Confirmed.ToDecimal();

    public Task<IChainClient> ConnectAsync() => Chain.ConnectAsync(Connection, Ct);

    /// <summary>Connects, and gives account 1 ten groats.</summary>
    public async Task<IChainClient> FundedAsync()
    {
        var client = await ConnectAsync();
        await client.FaucetAsync(Address(1), Groats("10"), Ct);
        return client;
    }

    /// <summary>Waits until no client holds the chain, and then holds it.</summary>
    public Task<FileLock> LockAsync() => FileLock.AcquireAsync(StoreLease.LockPath(Connection.DataFolder), "the chain", null, Ct);

    public void Dispose() => _folder.Dispose();
}
