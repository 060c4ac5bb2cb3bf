using Satchel.Keys;

namespace Satchel.Groat;

/// <summary>Groat, Satchel's own proof-of-work coin. <c>EmbeddedGroat.CreateChain</c> gives one with a private chain.</summary>
internal sealed partial class GroatChain : IChain
{
    private static readonly Scheme[] Schemes = [new("groat", "m/44'/1'/i'", "Satchel")];

    private readonly Func<Connection, CancellationToken, Task<IGateway>>? _openEmbedded;

    public GroatChain()
    {
        Networks = [new Network("groat", this, Coin.Asset, NetworkKind.Local)];
        KeyFormats = [new SeedFile(Networks[0])];
    }

    internal GroatChain(Func<Connection, CancellationToken, Task<IGateway>> openEmbedded)
        : this() => _openEmbedded = openEmbedded;

    public string Name => "groat";

    public Curve Curve => Curve.Ed25519;

    public IReadOnlyList<Network> Networks { get; }

    public IReadOnlyList<IKeyFormat> KeyFormats { get; }

    public IReadOnlyList<PaymentOption> PaymentOptions { get; } = [Speeds.Option, PaymentOption.Nonce, PaymentOption.AllowHighFee];

    public bool ConfirmsQuickly => true;

    public IReadOnlyList<Scheme> SchemesOf(Network network) => Schemes;

    public Address ToAddress(Network network, Scheme scheme, ReadOnlySpan<byte> publicKey) => AccountId.OfKey(publicKey).Address;

    public Address ParseAddress(Network network, string text) => AccountId.Parse(text).Address;

    public string ParseId(string text) => ReadId(text).ToString();

    public string ParseIdentity(string text) => Hash.Parse(text, "A Groat genesis hash").ToString();

    public string SignMessage(Network network, Account account, IKeySource keys, ReadOnlySpan<byte> message)
    {
        using var key = keys.KeyOf(Curve, account);
        return SignedMessage.Sign(message, key.Bytes);
    }

    public bool VerifyMessage(Network network, Address address, ReadOnlySpan<byte> message, string signature) =>
        SignedMessage.Verify(AccountId.Parse(address.Text), message, signature);

    /// <summary>Checks the shape only. The signature covers a genesis hash, so it is checked when the payment is submitted.</summary>
    public SignedTransaction ReadTransaction(Network network, string raw) => ReadPayment(raw).ToTransaction();

    public UnsignedTransaction ReadUnsigned(Network network, Account signer, ReadOnlyMemory<byte> bytes) =>
        bytes.Length == ScrypDatagram.SignatureOffset
            ? new UnsignedDatagram(network, signer, bytes)
            : UnsignedPayment.Read(network, signer, bytes);

    public byte[] Sign(SignatureRequest request, IKeySource keys)
    {
        using var key = keys.KeyOf(Curve, request.Account);
        return Ed25519.Sign(request.Message.Span, key.Bytes);
    }

    public Task<IChainClient> ConnectAsync(Connection connection, CancellationToken cancellation) =>
        connection.FirstThatAnswersAsync(one => OpenAsync(one, cancellation));

    private async Task<IChainClient> OpenAsync(Connection connection, CancellationToken cancellation)
    {
        var gateway =
            connection.Endpoint is { } endpoint ? await HttpGateway.OpenAsync(endpoint, connection.Timeout, cancellation)
            : _openEmbedded is not null ? await _openEmbedded(connection, cancellation)
            : throw SatchelException.BadInput(
                "unsupported",
                "This GroatChain has no chain of its own. Give an endpoint, or use EmbeddedGroat.CreateChain() from Satchel.Groat.Node."
            );
        if (connection.Network.Identity is { } wanted && wanted != gateway.Genesis.Hash.ToString())
        {
            await gateway.DisposeAsync();
            var place = connection.Endpoint is null ? $"in '{connection.DataFolder}'" : $"at {connection.Endpoint}";
            throw SatchelException.Failed(
                "wrong-network",
                $"The chain {place} has the genesis {gateway.Genesis.Hash}, but {connection.Network} has {wanted}. "
                    + "Nothing was signed. Check -n and --url."
            );
        }

        // The embedded chain has no peers, so nobody else can have a block that it lacks.
        var (network, ledger) = connection.Identify($"groat-{gateway.Genesis.Hash.ToString()[..32]}", gateway is not HttpGateway);
        return new GroatClient(network, ledger, gateway);
    }

    internal static Hash ReadId(string text) => Hash.Parse(text, "A Groat payment's id");

    internal static Payment ReadPayment(string raw)
    {
        var payment = Payment.Parse(Hex.Parse(raw, "The payment"));
        return PaymentRules.CheckShape(payment.Terms) is { } violation
            ? throw SatchelException.BadInput("bad-transaction", $"{violation.Message} Check the network (-n), or copy it again.")
            : payment;
    }
}
