using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;
using Satchel.Groat;
using Satchel.Wallet;

namespace Satchel.Web;

/// <summary>The explorer. The URL names the view, and the tab's session names the chain.</summary>
public sealed partial class GroatPage
{
    private static readonly Network Home = Chains.BuiltInNetworks.First(network => network.Chain is GroatChain);

    private Network _network = Home;
    private ChainPlace _place = new(ChainSubject.Overview);
    private ChainWatch? _watch;
    private CancellationTokenSource? _watching;
    private ExplorerScene? _scene;
    private BlockHeader? _dismissed;
    private ElementReference _view;
    private string? _trouble;
    private string _search = "";
    private bool _hasStarted;
    private bool _mustFocus;

    [Parameter]
    public string? Subject { get; set; }

    [Parameter]
    public string? Name { get; set; }

    [SupplyParameterFromQuery(Name = "from")]
    public string? From { get; set; }

    /// <summary>Another page of the same list stays until the next is there, so that the pager keeps the focus.</summary>
    private ExplorerScene? Shown => _scene is not null && IsSameSubject(_scene.Sight.Place, _place) ? _scene : null;

    protected override async Task OnParametersSetAsync()
    {
        var old = _place;
        _place = new ChainPlace(
            Enum.TryParse<ChainSubject>(Subject, true, out var subject) ? subject : ChainSubject.Overview,
            Name ?? "",
            From
        );
        if (_hasStarted)
        {
            (_mustFocus, Error) = (!IsSameSubject(old, _place), null);
            await RefreshAsync();
            return;
        }

        _hasStarted = true;
        Start();
        Every(TimeSpan.FromSeconds(1), _ => RefreshAsync());
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (_mustFocus)
        {
            _mustFocus = false;
            await TryAsync(gone => Script.InvokeVoidAsync("satchel.catchLostFocus", gone, _view).AsTask());
        }
    }

    private protected override void Leave() => Stop();

    private static bool IsSameSubject(ChainPlace one, ChainPlace other) => (one.Subject, one.Name) == (other.Subject, other.Name);

    private void Start()
    {
        try
        {
            // The lab points the explorer at a node by giving the built-in network a URL.
            _network = TabSession.Home.Networks.Get(
                (TabSession.Network.Chain is GroatChain && TabSession.UrlOf(Home) is null ? TabSession.Network : Home).Name
            );
            if (
                TabSession.UrlOf(_network) is null
                && TabSession.Home.ConnectionTo(_network, null, TabSession.Surroundings.Variable).Endpoint is { Uri.IsLoopback: false }
            )
            {
                return;
            }
        }
        catch (SatchelException error)
        {
            _trouble = error.Message;
        }

        Watch(_network);
    }

    private void Watch(Network network)
    {
        Stop();
        (_network, _watching) = (network, new CancellationTokenSource());
        _watch = new ChainWatch(async cancellation => ((GroatClient)await TabSession.ConnectAsync(network, cancellation)).Gateway);
    }

    private void Stop()
    {
        _watching?.Cancel();
        if (_watch is { } watch)
        {
            _ = Task.Run(() => watch.DisposeAsync().AsTask());
        }

        _watch = null;
    }

    private Task ChooseAsync(Network network)
    {
        TabSession.Network = TabSession.Network.Chain is GroatChain || network.Name != Home.Name ? network : TabSession.Network;
        (_scene, _trouble, Error, _mustFocus) = (null, null, null, true);
        Watch(network);
        return RefreshAsync();
    }

    private async Task RefreshAsync()
    {
        if (_watch is not { } watch)
        {
            return;
        }

        var (place, cancellation, sight) = (_place, _watching!.Token, (ChainSight?)null);
        var trouble = await TryAsync(async _ => sight = await Task.Run(() => watch.LookAsync(place, cancellation), cancellation));
        if (watch == _watch && place == _place)
        {
            (_scene, _trouble) = (sight is null ? _scene : new ExplorerScene(sight), trouble);
        }
    }

    private Task SearchAsync() =>
        RunAsync(async _ =>
        {
            if (_watch is not { } watch)
            {
                return;
            }

            var (text, cancellation) = (_search, _watching!.Token);
            try
            {
                var found = await Task.Run(() => watch.SearchAsync(text, cancellation), cancellation);
                if (watch == _watch)
                {
                    _search = "";
                    Navigation.NavigateTo(ExplorerWords.LinkTo(found));
                }
            }
            catch (Exception) when (watch != _watch)
            {
                // The answer is about a chain that is no longer shown.
            }
        });
}
