namespace Satchel.Web;

/// <summary>A form with one answer on the screen. A newer question takes the place of an older one, even of one that still runs.</summary>
public abstract class AnsweringPanel : Panel
{
    private CancellationTokenSource? _asking;

    private protected bool IsAsking => _asking is not null;

    /// <summary>Works away from the page's context. <paramref name="show"/> gets null for a refusal, which is kept in Error.</summary>
    private protected async Task AskAsync<T>(Func<CancellationToken, Task<T>> work, Action<T?> show)
        where T : class
    {
        Withdraw();
        using var asking = _asking = CancellationTokenSource.CreateLinkedTokenSource(Gone);
        var cancellation = asking.Token;
        StateHasChanged();
        T? answer = null;
        var refusal = await TryAsync(async _ => answer = await Task.Run(() => work(cancellation), cancellation));
        if (_asking == asking)
        {
            (_asking, Error) = (null, OptionWords.Relabel(refusal));
            show(answer);
            StateHasChanged();
        }
    }

    /// <summary>Makes sure that the answer to the last question is never shown.</summary>
    private protected void Withdraw()
    {
        _asking?.Cancel();
        (_asking, Error) = (null, null);
    }
}
