namespace Satchel.Solana;

/// <summary>The everyday commands' work with tokens.</summary>
internal sealed class TokenPayments(SolanaClient client)
{
    public Task<Asset> TokenAsync(string token, CancellationToken cancellation) => throw Unsupported();

    public Task<Balance> BalanceAsync(Address address, Asset asset, CancellationToken cancellation) => throw Unsupported();

    public Task<Plan> PlanAsync(PaymentRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation) =>
        throw Unsupported();

    private SatchelException Unsupported() => SatchelException.BadInput("unsupported", $"Satchel has no tokens on {client.Network}.");
}
