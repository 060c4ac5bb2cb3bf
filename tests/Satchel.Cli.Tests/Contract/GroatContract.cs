using System.Numerics;
using System.Security.Cryptography;
using Satchel.Groat;
using Satchel.Groat.Node;
using Satchel.Wallet;

namespace Satchel.Cli.Tests;

public class EmbeddedGroatNetwork : TestNetwork
{
    public override string Name => "groat";

    public override string Symbol => "GROAT";

    public override int Decimals => 6;

    public override string SmallestUnit => "units";

    public override string NewAddress()
    {
        var groat = Chains.BuiltInNetworks.Single(network => network.Name == Name);
        return groat.Chain.ParseAddress(groat, RandomNumberGenerator.GetHexString(64)).Text;
    }
}

/// <summary>A node in this process, reached through its API.</summary>
public sealed class GroatNodeNetwork : EmbeddedGroatNetwork
{
    private readonly TempFolder _folder = new();
    private RunningNode? _running;

    public override string Url => _running!.Api.Url.GetLeftPart(UriPartial.Authority);

    public override Task<BigInteger?> PeerBalanceAsync(string address) =>
        Task.FromResult<BigInteger?>(_running!.Node.Use(state => state.Reader.Account(AccountId.Parse(address)).Balance));

    public override bool IsSubmission(Request request) => request.Method == "POST /v1/payments";

    protected override async Task StartAsync()
    {
        var settings = EmbeddedGroat.NewGenesis(TimeProvider.System).Settings with { BlockTime = 100 };
        _running = await RunningNode.StartAsync(
            new NodeOptions(_folder.Path)
            {
                Genesis = new Genesis(settings),
                Mine = AccountId.Parse(NewAddress()),
                Threads = 1,
            },
            Ct
        );
    }

    protected override void StopPeer()
    {
        _running?.DisposeAsync().AsTask().GetAwaiter().GetResult();
        _folder.Dispose();
    }
}

public sealed class GroatEveryday(EmbeddedGroatNetwork network) : EverydayContract(network), IClassFixture<EmbeddedGroatNetwork>;

public sealed class GroatExactlyOnce(EmbeddedGroatNetwork network) : ExactlyOnceContract(network), IClassFixture<EmbeddedGroatNetwork>;

public sealed class GroatNodeEveryday(GroatNodeNetwork network) : EverydayContract(network), IClassFixture<GroatNodeNetwork>;

public sealed class GroatNodeExactlyOnce(GroatNodeNetwork network) : ExactlyOnceContract(network), IClassFixture<GroatNodeNetwork>;

public sealed class GroatNodeBadLink(GroatNodeNetwork network) : BadLinkContract(network), IClassFixture<GroatNodeNetwork>;
