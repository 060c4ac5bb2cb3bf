namespace Satchel.Cli.Tests;

/// <summary>A user with a real-money chain of their own: an anvil with chain id 1, behind a front that gives a real node's name.</summary>
internal sealed class Mainnet : IDisposable
{
    private readonly Stack<IDisposable> _running = new();

    private Mainnet(Developer developer)
    {
        (Anvil, User) = (Keep(developer).Anvil, developer.User);
        Url = Anvil.Disguise(request => Answer(request));
        Use(Url);
    }

    public Anvil Anvil { get; }

    public User User { get; }

    public string Url { get; }

    /// <summary>Answers in the node's place, or passes a request on by returning null.</summary>
    public Func<Request, Response?> Answer { get; set; } = _ => null;

    public static async Task<Mainnet> StartAsync(params string[] anvilArguments) =>
        new(await Developer.StartAsync(["--chain-id", "1", .. anvilArguments]));

    public void Use(string url) => User.Options = ["-n", "ethereum", "--url", url];

    public async Task<Anvil> ForkAsync() => Keep(await Anvil.StartAsync("--fork-url", Anvil.Url, "--no-storage-caching"));

    public async Task<decimal> EtherOfAsync(string address) => (decimal)await Anvil.BalanceAsync(address) / 1_000_000_000_000_000_000;

    public void Dispose() => _running.ToList().ForEach(running => running.Dispose());

    private T Keep<T>(T running)
        where T : IDisposable
    {
        _running.Push(running);
        return running;
    }
}
