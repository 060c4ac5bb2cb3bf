using System.Net;

namespace Satchel.Groat.Node;

/// <summary>
/// Feeds scryp datagrams to a node's pool, and never replies. It takes one at a time, so a flood costs one core at most and no memory.
/// </summary>
internal sealed class ScrypListener : IAsyncDisposable
{
    private readonly ScrypPort _port;
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _serving;

    public ScrypListener(FullNode node, IPEndPoint listen)
    {
        _port = new ScrypPort(listen);
        _serving = Task.Run(() => ServeAsync(node, _stop.Token));
    }

    public IPEndPoint Listening => _port.Listening;

    public async ValueTask DisposeAsync()
    {
        if (_stop.IsCancellationRequested)
        {
            return;
        }

        using (_stop)
        using (_port)
        {
            await _stop.CancelAsync();
            await _serving;
        }
    }

    private async Task ServeAsync(FullNode node, CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            try
            {
                // Random bytes have no likely time, so they cost no signature check.
                if (await _port.ReceiveAsync(stop) is { } payment && ScrypRules.IsTimely(payment.Terms, node.Use(state => state.Now)))
                {
                    node.Submit([payment]);
                }
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                return;
            }
        }
    }
}
