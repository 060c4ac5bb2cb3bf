using System.Numerics;
using System.Security.Cryptography;
using Satchel.Ethereum;

namespace Satchel.Cli.Tests;

public class AnvilNetwork : TestNetwork
{
    private Anvil? _anvil;

    public Anvil Anvil => _anvil!;

    public override string Name => "anvil";

    public override string Symbol => "ETH";

    public override int Decimals => 18;

    public override string SmallestUnit => "wei";

    public override string Url => Anvil.Url;

    public static string RandomAddress() => EthereumAddress.FromBytes([0xab, 0xcd, 0xef, .. RandomNumberGenerator.GetBytes(17)]).Text;

    public override string NewAddress() =>
        RandomAddress() is var address && address[3..].Any(char.IsUpper) && address[3..].Any(char.IsLower) ? address : NewAddress();

    public override string Mistype(string address) => $"0x{(address[2] == 'a' ? 'A' : 'a')}{address[3..]}";

    public override async Task<BigInteger?> PeerBalanceAsync(string address) => await Anvil.BalanceAsync(address);

    public override bool IsSubmission(Request request) => request.Method == "eth_sendRawTransaction";

    protected virtual Task<Anvil> NodeAsync() => Anvil.StartAsync();

    protected override async Task StartAsync() => _anvil = await NodeAsync();

    protected override void StopPeer() => _anvil?.Dispose();
}

public sealed class AnvilWebSocketNetwork : AnvilNetwork
{
    public override string Url => Anvil.Url.Replace("http://", "ws://");
}

public sealed class EthereumEveryday(AnvilNetwork network) : EverydayContract(network), IClassFixture<AnvilNetwork>;

public sealed class EthereumEverydayOverWebSocket(AnvilWebSocketNetwork network)
    : EverydayContract(network),
        IClassFixture<AnvilWebSocketNetwork>;

public sealed class EthereumExactlyOnce(AnvilNetwork network) : ExactlyOnceContract(network), IClassFixture<AnvilNetwork>;

public sealed class EthereumBadLink(AnvilNetwork network) : BadLinkContract(network), IClassFixture<AnvilNetwork>;
