namespace Satchel.Wallet.Tests;

/// <summary>A program's view: alice, with ten groats on an embedded chain of her own.</summary>
internal sealed class GroatPayer : IAsyncDisposable
{
    private readonly Shelf _shelf = new();
    private readonly TempFolder _folder = new();

    public static Network Network { get; } = Shelf.On("groat");

    public Home Home => new(_folder.Path);

    public IChainClient Client { get; private set; } = null!;

    public Payments Payments => new(Home, Client);

    public static async Task<GroatPayer> StartAsync()
    {
        var payer = new GroatPayer();
        payer.Client = await Network.Chain.ConnectAsync(payer.Home.ConnectionTo(Network, null), Ct);
        await payer.Client.FaucetAsync(payer.Account(0).Address, Amount.Parse("10", Network.Coin), Ct);
        return payer;
    }

    public Account Account(int index) => _shelf.Alice.AccountOf(Network, null, index, Shelf.Password);

    public IKeySource Unlock() => _shelf.Alice.Unlock(Shelf.Password());

    /// <summary>From her first account to her second.</summary>
    public PaymentRequest Request(string amount) => new(Account(0), Account(1).Address, Network.Coin, Amount.Parse(amount, Network.Coin));

    public async Task<string> BalanceAsync(int index) =>
        (await Client.BalanceAsync(Account(index), Network.Coin, Ct)).Confirmed.ToDecimal();

    public async ValueTask DisposeAsync()
    {
        await Client.DisposeAsync();
        _shelf.Dispose();
        _folder.Dispose();
    }
}
