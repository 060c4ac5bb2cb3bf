using System.Numerics;
using System.Security.Cryptography;
using Satchel.Keys;

namespace Satchel.Cli.Tests;

public class LiteSvmNetwork : TestNetwork
{
    private LiteSvm? _svm;

    public LiteSvm Svm => _svm!;

    public override string Name => "solana-local";

    public override string Symbol => "SOL";

    public override int Decimals => 9;

    public override string SmallestUnit => "lamports";

    public override string Url => Svm.Url;

    public override string NewAddress() => Base58.Encode(Ed25519.PublicKey(RandomNumberGenerator.GetBytes(32)));

    /// <summary>With no checksum, only a wrong length shows.</summary>
    public override string Mistype(string address) => address[..^2];

    public override async Task<BigInteger?> PeerBalanceAsync(string address) => await Svm.BalanceAsync(address);

    public override bool IsSubmission(Request request) => request.Method == "sendTransaction";

    protected override async Task StartAsync() => _svm = await LiteSvm.StartAsync();

    protected override void StopPeer() => _svm?.Dispose();
}

public sealed class SolanaEveryday(LiteSvmNetwork network) : EverydayContract(network), IClassFixture<LiteSvmNetwork>;

public sealed class SolanaExactlyOnce(LiteSvmNetwork network) : ExactlyOnceContract(network), IClassFixture<LiteSvmNetwork>;

public sealed class SolanaBadLink(LiteSvmNetwork network) : BadLinkContract(network), IClassFixture<LiteSvmNetwork>;
