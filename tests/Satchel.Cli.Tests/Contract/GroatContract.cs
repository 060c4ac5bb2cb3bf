using System.Security.Cryptography;
using Satchel.Wallet;

namespace Satchel.Cli.Tests;

public sealed class EmbeddedGroatNetwork : TestNetwork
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

public sealed class GroatEveryday(EmbeddedGroatNetwork network) : EverydayContract(network), IClassFixture<EmbeddedGroatNetwork>;

public sealed class GroatExactlyOnce(EmbeddedGroatNetwork network) : ExactlyOnceContract(network), IClassFixture<EmbeddedGroatNetwork>;
