using Microsoft.AspNetCore.Components;

namespace Satchel.Web;

/// <summary>A page, or a part of one, that does work which can be slow or refused. Its work ends when it leaves the screen.</summary>
public abstract class Panel : ComponentBase, IDisposable
{
    private readonly CancellationTokenSource _gone = new();

    [Inject]
    private protected TabSession TabSession { get; set; } = null!;

    /// <summary>Why the last <see cref="RunAsync"/> failed.</summary>
    private protected string? Error { get; set; }

    /// <summary>Why the last round of <see cref="Every"/> failed.</summary>
    private protected string? Stale { get; private set; }

    private protected bool IsBusy { get; private set; }

    private protected CancellationToken Gone => _gone.Token;

    public void Dispose()
    {
        _gone.Cancel();
        Leave();
        GC.SuppressFinalize(this);
    }

    /// <summary>Lets go of subscriptions and secrets.</summary>
    private protected virtual void Leave() { }

    /// <summary>Redraws, from any thread.</summary>
    private protected void Redraw() => _ = InvokeAsync(StateHasChanged);

    /// <summary>Does what the user asked for, unless something still runs, and keeps a refusal in <see cref="Error"/>.</summary>
    private protected async Task RunAsync(Func<CancellationToken, Task> work)
    {
        if (IsBusy)
        {
            return;
        }

        (IsBusy, Error) = (true, null);
        StateHasChanged();
        Error = await TryAsync(work);
        IsBusy = false;
        StateHasChanged();
    }

    /// <summary>Does the work now and after each pause, on the page's own context, and keeps a failure in <see cref="Stale"/>.</summary>
    private protected void Every(TimeSpan pause, Func<CancellationToken, Task> work) =>
        _ = InvokeAsync(async () =>
        {
            while (!Gone.IsCancellationRequested)
            {
                Stale = await TryAsync(work);
                StateHasChanged();
                await Task.Delay(pause, Gone)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
            }
        });

    /// <summary>Null if the work was done; else what to tell the user.</summary>
    private protected async Task<string?> TryAsync(Func<CancellationToken, Task> work)
    {
        try
        {
            await work(Gone);
            return null;
        }
        catch (Exception error)
        {
            return Wording.Reason(error);
        }
    }
}
