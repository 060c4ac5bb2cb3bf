namespace Satchel.Ethereum;

/// <summary>What an account wants to send. A null <paramref name="Value"/> means all that the fee leaves.</summary>
internal sealed record Draft(Account From, Address? To, Amount? Value, byte[] Data, PaymentOptions Options)
{
    /// <summary>Puts a node's report of a revert into words.</summary>
    public Func<RpcException, string> DescribeRevert { get; init; } = error => Revert.Describe(error);
}
