namespace Satchel.Web;

/// <summary>Keeps the dialog open while a transaction is sent and followed, with a button that ends the wait.</summary>
internal sealed class DialogWait(Checkout checkout, Network network, CancellationToken cancellation) : IDisposable
{
    private readonly CancellationTokenSource _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private bool _isShown;

    public CancellationToken Stop => _stop.Token;

    /// <summary>Shows the wait that follows a yes.</summary>
    public void Begin(Question agreed) =>
        Show(new Question("Working on it") { Facts = agreed.Facts, Activity = "Waiting for the network." });

    /// <summary>Shows a wait that no question led to, such as that for a repeat which is still pending.</summary>
    public void Report(string progress)
    {
        if (!_isShown)
        {
            Show(new Question("Waiting") { Activity = Wording.Progress(progress) });
        }
    }

    public void Dispose() => _stop.Dispose();

    private void Show(Question question)
    {
        _isShown = true;
        checkout.Show(question with { Network = network, No = "Stop waiting" });
        _ = question.Answer.Task.ContinueWith(_ => _stop.Cancel(), TaskScheduler.Default);
    }
}
