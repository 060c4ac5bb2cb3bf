using System.Net;
using System.Net.Sockets;

namespace Satchel.Groat;

/// <summary>
/// A UDP port as a place to pay. No reply ever comes and a datagram belongs to no chain, so all datagrams share one ledger, in which
/// nothing ever settles.
/// </summary>
internal sealed class ScrypClient(Network network, IPEndPoint target, TimeProvider clock) : IChainClient
{
    public Network Network => network;

    public LedgerInfo Ledger { get; } = new(LedgerInfo.Datagrams, "udp");

    public Plan Plan(Account payer, byte[] payeeKey, uint units) =>
        Dated(payer, [.. new byte[ScrypDatagram.AmountOffset], .. BigEndian.Bytes(units), .. payeeKey, .. payer.PublicKey.Span]);

    /// <summary>The clock is read again after the question, or a slow answer would use up the payment's ten minutes.</summary>
    public Task<Plan> RenewAsync(Plan plan, CancellationToken cancellation) => Task.FromResult(Dated(plan.Account, plan.Bytes.ToArray()));

    public Task<Submission> SubmitAsync(SignedTransaction transaction, CancellationToken cancellation)
    {
        try
        {
            using var socket = new Socket(target.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            socket.SendTo(ScrypDatagram.Of(GroatChain.ReadPayment(transaction.Raw)), target);
            return Task.FromResult(Submission.Accepted);
        }
        catch (SocketException error)
        {
            return Task.FromResult(
                Submission.Refused("cannot-send", $"The datagram could not be sent to {target}: {error.Message}. Check the host.")
            );
        }
    }

    public Task<Standing> TrackAsync(SignedTransaction transaction, CancellationToken cancellation) =>
        Task.FromResult(new Standing(PaymentState.Unknown));

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    // A port answers no question.
    Task<ChainInfo> IChainClient.InfoAsync(CancellationToken cancellation) => throw new NotSupportedException();

    Task<ChainTip> IChainClient.TipAsync(CancellationToken cancellation) => throw new NotSupportedException();

    Task<Asset> IChainClient.TokenAsync(string token, CancellationToken cancellation) => throw new NotSupportedException();

    Task<Balance> IChainClient.BalanceAsync(Address address, Asset asset, CancellationToken cancellation) =>
        throw new NotSupportedException();

    Task<History> IChainClient.HistoryAsync(Address address, int limit, CancellationToken cancellation) =>
        throw new NotSupportedException();

    Task<TransactionReport?> IChainClient.FindAsync(string id, IEnumerable<Account> own, CancellationToken cancellation) =>
        throw new NotSupportedException();

    Task<Plan> IChainClient.PlanAsync(PaymentRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation) =>
        throw new NotSupportedException();

    Task<BatchPlan> IChainClient.PlanBatchAsync(
        BatchRequest request,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    ) => throw new NotSupportedException();

    Task<IReadOnlyList<BlockCheck>> IChainClient.CheckBlocksAsync(IReadOnlyList<Anchor> anchors, CancellationToken cancellation) =>
        throw new NotSupportedException();

    Task<string?> IChainClient.FaucetAsync(Address address, Amount amount, CancellationToken cancellation) =>
        throw new NotSupportedException();

    private Plan Dated(Account payer, byte[] bytes)
    {
        BigEndian.Bytes(clock.GetUtcNow().ToUnixTimeMilliseconds()).CopyTo(bytes, 0);
        var unsigned = new UnsignedDatagram(network, payer, bytes);

        // Only a node knows the balance. What a datagram claims follows from its time, which is set anew after the user has agreed.
        return new Plan(payer, bytes, unsigned.Effect with { Claims = [] }, unsigned.Explanation, Coin.Asset.Zero);
    }
}
