namespace Satchel.Cli.Tests;

public sealed class ElectrumNetwork : LitecoindNetwork
{
    private ElectrumFront? _electrum;

    public override string Url => _electrum!.Url;

    public override string UrlOption(string url) => url;

    protected override async Task StartAsync()
    {
        await base.StartAsync();
        _electrum = Keep(new ElectrumFront(Node) { FeeEstimate = 0.000205 });
    }
}

public sealed class ElectrumEveryday(ElectrumNetwork network) : EverydayContract(network), IClassFixture<ElectrumNetwork>;
