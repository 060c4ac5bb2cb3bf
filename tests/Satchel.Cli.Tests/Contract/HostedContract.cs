namespace Satchel.Cli.Tests;

public abstract class HostedEthereumNetwork(string profile) : AnvilNetwork
{
    private HostedEthereum? _front;

    public override string Url => _front!.Url;

    public override string FaucetUrl => Anvil.Url;

    protected override async Task StartAsync()
    {
        await base.StartAsync();
        _front = new HostedEthereum(Anvil.Url, profile);
    }

    protected override void StopPeer()
    {
        _front?.Dispose();
        base.StopPeer();
    }
}

public sealed class PublicSolanaNetwork : LiteSvmNetwork
{
    private HostedSolana? _front;

    public override string Url => _front!.Url;

    public override string FaucetUrl => Svm.Url;

    protected override async Task StartAsync()
    {
        await base.StartAsync();
        _front = new HostedSolana(Svm.Url);
    }

    protected override void StopPeer()
    {
        _front?.Dispose();
        base.StopPeer();
    }
}

public sealed class HardhatNetwork : AnvilNetwork
{
    protected override Task<Anvil> NodeAsync() => Anvil.StartOtherAsync("hardhat");
}

public sealed class GanacheNetwork : AnvilNetwork
{
    protected override Task<Anvil> NodeAsync() => Anvil.StartOtherAsync("ganache");
}

public sealed class PublicnodeNetwork() : HostedEthereumNetwork("publicnode");

public sealed class RethNetwork() : HostedEthereumNetwork("reth");

public sealed class BesuNetwork() : HostedEthereumNetwork("besu");

public sealed class ProxydNetwork() : HostedEthereumNetwork("proxyd");

public sealed class BaseNetwork() : HostedEthereumNetwork("base");

public sealed class AlchemyNetwork() : HostedEthereumNetwork("alchemy");

public sealed class PublicnodeEveryday(PublicnodeNetwork network) : EverydayContract(network), IClassFixture<PublicnodeNetwork>;

public sealed class RethEveryday(RethNetwork network) : EverydayContract(network), IClassFixture<RethNetwork>;

public sealed class BesuEveryday(BesuNetwork network) : EverydayContract(network), IClassFixture<BesuNetwork>;

public sealed class ProxydEveryday(ProxydNetwork network) : EverydayContract(network), IClassFixture<ProxydNetwork>;

public sealed class BaseEveryday(BaseNetwork network) : EverydayContract(network), IClassFixture<BaseNetwork>;

public sealed class AlchemyEveryday(AlchemyNetwork network) : EverydayContract(network), IClassFixture<AlchemyNetwork>;

public sealed class HardhatEveryday(HardhatNetwork network) : EverydayContract(network), IClassFixture<HardhatNetwork>;

public sealed class GanacheEveryday(GanacheNetwork network) : EverydayContract(network), IClassFixture<GanacheNetwork>;

public sealed class PublicSolanaEveryday(PublicSolanaNetwork network) : EverydayContract(network), IClassFixture<PublicSolanaNetwork>;
