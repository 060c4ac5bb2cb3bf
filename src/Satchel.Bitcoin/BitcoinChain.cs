namespace Satchel.Bitcoin;

/// <summary>Bitcoin.</summary>
public sealed class BitcoinChain : IChain
{
    public string Name => "bitcoin";

    public Curve Curve => Curve.Secp256k1;

    public IReadOnlyList<Network> Networks => [];

    public IReadOnlyList<IKeyFormat> KeyFormats => [];

    public IReadOnlyList<PaymentOption> PaymentOptions => [];

    public bool ConfirmsQuickly => false;

    public IReadOnlyList<Scheme> SchemesOf(Network network) => throw new NotSupportedException();

    public Address ToAddress(Network network, Scheme scheme, ReadOnlySpan<byte> publicKey) => throw new NotSupportedException();

    public Address ParseAddress(Network network, string text) => throw new NotSupportedException();

    public string ParseId(string text) => throw new NotSupportedException();

    public string ParseIdentity(string text) => throw new NotSupportedException();

    public string SignMessage(Network network, Account account, IKeySource keys, ReadOnlySpan<byte> message) => throw new NotSupportedException();

    public bool VerifyMessage(Network network, Address address, ReadOnlySpan<byte> message, string signature) => throw new NotSupportedException();

    public SignedTransaction ReadTransaction(Network network, string raw) => throw new NotSupportedException();

    public Task<IChainClient> ConnectAsync(Connection connection, CancellationToken cancellation) => throw new NotSupportedException();
}
