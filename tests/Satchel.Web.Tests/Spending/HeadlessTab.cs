using System.Threading.Channels;

namespace Satchel.Web.Tests;

/// <summary>A tab's checkout with no browser: the test reads the dialog's screens and answers them.</summary>
internal sealed class HeadlessTab : IDisposable
{
    private readonly Channel<Question> _screens = Channel.CreateUnbounded<Question>();
    private readonly Keyring _keyring;

    public HeadlessTab(Home home, string network = "groat", string? url = null)
    {
        var options = new WorkbenchOptions(new Surroundings(home, _ => null) { IsOffline = true })
        {
            Network = home.Networks.Get(network),
            Url = url,
        };
        (Session, _keyring) = (new TabSession(options), new Keyring(options));
        Checkout = new Checkout(Session, _keyring);
        Checkout.Changed += () =>
        {
            if (Checkout.Current is { } screen)
            {
                _screens.Writer.TryWrite(screen);
            }
        };
    }

    public TabSession Session { get; }

    public Checkout Checkout { get; }

    public Network Network => Session.Network;

    public Task<JournalEntry?> PayAsync(
        StoredWallet wallet,
        Address payee,
        string amount,
        string? key = null,
        PaymentOptions? options = null
    )
    {
        var request = new PaymentRequest(wallet.TryAccount(Network, null, 0)!, payee, Network.Coin, Amount.Parse(amount, Network.Coin))
        {
            Options = options ?? PaymentOptions.None,
        };
        return Checkout.SpendAsync(
            Network,
            wallet,
            (payments, _) => Task.FromResult(PaymentIntent.ToPay(request, payments.Client)),
            key,
            Ct
        );
    }

    /// <summary>Says yes to each question and closes the outcome. Returns those screens, without the waits between them.</summary>
    public async Task<List<Question>> AgreeAsync(Task work)
    {
        List<Question> seen = [];
        while (await NextAsync(work) is { } screen)
        {
            if (screen.Activity is not null)
            {
                continue;
            }

            if (screen.Wallet is { } wallet && _keyring.Unlocked != wallet.Name)
            {
                await _keyring.UnlockAsync(wallet, Visitor.Password);
            }

            seen.Add(screen);
            screen.Answer.SetResult(!screen.IsOutcome);
        }

        return seen;
    }

    /// <summary>Says no to the first question, and returns it.</summary>
    public async Task<Question> DeclineAsync(Task work)
    {
        var screen = await NextAsync(work);
        Assert.NotNull(screen);
        screen.Answer.SetResult(false);
        Assert.Null(await NextAsync(work));
        return screen;
    }

    public void Dispose() => _keyring.Dispose();

    /// <summary>Null once the work is over; it throws what the work did.</summary>
    private async Task<Question?> NextAsync(Task work)
    {
        await Task.WhenAny(work, _screens.Reader.WaitToReadAsync(Ct).AsTask());
        if (_screens.Reader.TryRead(out var screen))
        {
            return screen;
        }

        await work;
        return null;
    }
}
