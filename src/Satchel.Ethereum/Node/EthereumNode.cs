using System.Numerics;
using System.Text.Json.Nodes;

namespace Satchel.Ethereum;

/// <summary>A block, or the node's newest or pending state.</summary>
internal readonly record struct BlockTag(string Text)
{
    public static BlockTag Latest { get; } = new("latest");

    public static BlockTag Pending { get; } = new("pending");

    public static BlockTag At(long height) => new((string)Wei.Quantity(height)!);
}

/// <summary>The node's JSON-RPC methods, with typed results.</summary>
internal sealed class EthereumNode(RpcClient rpc)
{
    /// <summary>Many times what geth's whole pool holds.</summary>
    private const ulong MaxPooled = 100_000;

    public RpcClient Rpc => rpc;

    public async Task<long> HeightAsync(CancellationToken cancellation) =>
        (await rpc.CallAsync("eth_blockNumber", [], cancellation)).SmallNumber;

    /// <summary>A block with its transactions' ids; null if the node does not have it.</summary>
    public async Task<Reply?> BlockAsync(BlockTag block, CancellationToken cancellation) =>
        (await rpc.CallAsync("eth_getBlockByNumber", [block.Text, false], cancellation)).OrNull;

    /// <summary>The best chain's block at a height; null if the node does not have it.</summary>
    public async Task<(string Hash, DateTimeOffset? Time)?> HeaderAsync(long height, CancellationToken cancellation) =>
        await BlockAsync(BlockTag.At(height), cancellation) is not { } block ? null
        : block["number"].SmallNumber == height ? (block["hash"].Hash, IsoTime.FromUnixSeconds(block["timestamp"].SmallNumber))
        : throw EndpointException.BadReply("it sent another block than was asked for");

    public async Task<DateTimeOffset?> TimeAsync(BlockTag block, CancellationToken cancellation) =>
        await BlockAsync(block, cancellation) is { } found ? IsoTime.FromUnixSeconds(found["timestamp"].SmallNumber) : null;

    public async Task<BigInteger> BalanceAsync(Address address, BlockTag block, CancellationToken cancellation) =>
        (await rpc.CallAsync("eth_getBalance", [address.Text, block.Text], cancellation)).Number;

    /// <summary>How many transactions the address has made, which is its next nonce.</summary>
    public async Task<ulong> NonceAsync(Address address, BlockTag block, CancellationToken cancellation) =>
        (ulong)(await rpc.CallAsync("eth_getTransactionCount", [address.Text, block.Text], cancellation)).SmallNumber;

    /// <summary>The count with those in the node's pool. One that no pool could hold would put a payment behind a gap for good.</summary>
    public async Task<ulong> PooledNonceAsync(Address address, ulong mined, CancellationToken cancellation) =>
        await NonceAsync(address, BlockTag.Pending, cancellation) is var pooled && pooled <= mined + MaxPooled
            ? Math.Max(mined, pooled)
            : throw EndpointException.BadReply($"it claims that {pooled - mined:N0} transactions of {address} are pending");

    public async Task<byte[]> CodeAsync(Address address, CancellationToken cancellation) =>
        (await rpc.CallAsync("eth_getCode", [address.Text, BlockTag.Latest.Text], cancellation)).Bytes;

    /// <summary>Null if the node cannot show one, which proves nothing.</summary>
    public async Task<Reply?> ReceiptAsync(string id, CancellationToken cancellation)
    {
        try
        {
            return (await rpc.CallAsync("eth_getTransactionReceipt", [id], cancellation)).OrNull;
        }
        catch (RpcException error) when (IsIndexing(error))
        {
            return null;
        }
    }

    /// <summary>Whether the node shows that it has the transaction.</summary>
    public async Task<bool> KnowsAsync(string id, CancellationToken cancellation)
    {
        try
        {
            return await TransactionAsync(id, cancellation) is not null;
        }
        catch (RpcException error) when (IsIndexing(error))
        {
            return false;
        }
    }

    public async Task<Reply?> TransactionAsync(string id, CancellationToken cancellation) =>
        (await rpc.CallAsync("eth_getTransactionByHash", [id], cancellation)).OrNull is not { } found ? null
        : found["hash"].Hash == id ? found
        : throw EndpointException.BadReply("it sent another transaction than was asked for");

    /// <summary>Runs a call without a transaction, and returns its output.</summary>
    public async Task<byte[]> CallAsync(Call call, BlockTag block, CancellationToken cancellation) =>
        (await rpc.CallAsync("eth_call", [call.ToJson(), block.Text], cancellation)).Bytes;

    public async Task<ulong> EstimateGasAsync(Call call, CancellationToken cancellation) =>
        (await rpc.CallAsync("eth_estimateGas", [call.ToJson(), BlockTag.Latest.Text], cancellation)).SmallNumber is > 0 and var gas
            ? (ulong)gas
            : throw EndpointException.BadReply("it says that a transaction needs no gas");

    /// <summary>While geth builds its index, it gives this error for every transaction that it does not find.</summary>
    private static bool IsIndexing(RpcException error) => error.Says("indexing is in progress");
}

/// <summary>A message to an account, as a node simulates it. With no <paramref name="To"/> it creates a contract.</summary>
internal sealed record Call(Address? From, Address? To, BigInteger Value, byte[] Data)
{
    public JsonObject ToJson()
    {
        var json = new JsonObject { ["value"] = Wei.Quantity(Value), ["data"] = Hex.Encode0x(Data) };
        if (From is { } from)
        {
            json["from"] = from.Text;
        }

        if (To is { } to)
        {
            json["to"] = to.Text;
        }

        return json;
    }
}
