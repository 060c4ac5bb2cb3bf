using System.Numerics;

namespace Satchel.Cli.Tests;

/// <summary>What the contract suite needs to know about a network and the real peer behind it. One serves a whole test class.</summary>
public abstract class TestNetwork : IAsyncLifetime
{
    private readonly Lazy<Task> _started;

    protected TestNetwork() => _started = new(StartAsync);

    /// <summary>What <c>-n</c> calls it.</summary>
    public abstract string Name { get; }

    public abstract string Symbol { get; }

    public abstract int Decimals { get; }

    /// <summary>A name for the smallest unit.</summary>
    public abstract string SmallestUnit { get; }

    /// <summary>The peer; null for a chain that runs inside the command.</summary>
    public virtual string? Url => null;

    /// <summary>Where <c>faucet</c> works, if not at <see cref="Url"/>.</summary>
    public virtual string? FaucetUrl => null;

    /// <summary>A well-formed address of another chain.</summary>
    public virtual string ForeignAddress => "bc1qcr8te4kr609gcawutmrza0j4xv80jy8z306fyu";

    /// <summary>Starts the peer on first use, inside a test, so that a missing one skips the test.</summary>
    public Task ReadyAsync() => _started.Value;

    /// <summary>An address that no one has used.</summary>
    public abstract string NewAddress();

    /// <summary>The address with one character changed, so that its checksum or length is wrong.</summary>
    public virtual string Mistype(string address) => address[..^1] + (address[^1] == 'q' ? 'p' : 'q');

    /// <summary>An address's confirmed balance in the smallest unit, as the peer's own tools report it; null where there is no peer.</summary>
    public virtual Task<BigInteger?> PeerBalanceAsync(string address) => Task.FromResult<BigInteger?>(null);

    /// <summary>Whether this request hands the peer a signed transaction.</summary>
    public virtual bool IsSubmission(Request request) => false;

    /// <summary>How <c>--url</c> names the peer or a proxy of it.</summary>
    public virtual string UrlOption(string url) => url;

    ValueTask IAsyncLifetime.InitializeAsync() => ValueTask.CompletedTask;

    public ValueTask DisposeAsync()
    {
        StopPeer();
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }

    protected virtual Task StartAsync() => Task.CompletedTask;

    protected virtual void StopPeer() { }
}
