namespace Satchel.Wallet.Tests;

/// <summary>What the sender needs of a chain offline. The model has no keys, so a signature is the signer's mere consent.</summary>
internal sealed class ModelChain : IChain
{
    public static Asset Coin { get; } = new("SIM", 0);

    public static Account Payer { get; } = new(new Address("payer"), default, new Scheme("model", null, ""), 0, null);

    /// <summary>Its coins count as real money, so that every guard is on.</summary>
    public static Network Main { get; } = new("model", new ModelChain(), Coin, NetworkKind.Main);

    public string Name => "model";

    public IReadOnlyList<Network> Networks => [Main];

    public IReadOnlyList<PaymentOption> PaymentOptions => [];

    Curve IChain.Curve => throw new NotSupportedException();

    IReadOnlyList<IKeyFormat> IChain.KeyFormats => [];

    bool IChain.ConfirmsQuickly => true;

    public Address ParseAddress(Network network, string text) => new(text);

    public string ParseId(string text) => text;

    public SignedTransaction ReadTransaction(Network network, string raw) => ModelTransaction.Parse(raw).Signed;

    UnsignedTransaction IChain.ReadUnsigned(Network network, Account signer, ReadOnlyMemory<byte> bytes) => new Unsigned(network, bytes);

    public IReadOnlyList<Scheme> SchemesOf(Network network) => [Payer.Scheme];

    public string SignMessage(Network network, Account account, IKeySource keys, ReadOnlySpan<byte> message) =>
        throw new NotSupportedException();

    public bool VerifyMessage(Network network, Address address, ReadOnlySpan<byte> message, string signature) =>
        throw new NotSupportedException();

    public Task<IChainClient> ConnectAsync(Connection connection, CancellationToken cancellation) => throw new NotSupportedException();

    Address IChain.ToAddress(Network network, Scheme scheme, ReadOnlySpan<byte> publicKey) => throw new NotSupportedException();

    string IChain.ParseIdentity(string text) => text;

    byte[] IChain.Sign(SignatureRequest request, IKeySource keys) => throw new NotSupportedException();

    private sealed class Unsigned(Network network, ReadOnlyMemory<byte> bytes) : UnsignedTransaction(network, bytes)
    {
        public override IReadOnlyList<SignatureRequest> Requests => [];

        public override Explanation Explanation => throw new NotSupportedException();

        internal override string Id => IdOf(Payer.Address, Bytes.Span);

        internal override SigningSummary Summarize(IReadOnlyList<Asset> tokens, PaymentOptions options) =>
            throw new NotSupportedException();

        internal override SignedTransaction Complete(IReadOnlyList<ReadOnlyMemory<byte>> signatures) =>
            ModelTransaction.Parse(Bytes).Signed;
    }
}
