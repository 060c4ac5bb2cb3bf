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
    public RpcClient Rpc => rpc;

    public async Task<long> HeightAsync(CancellationToken cancellation) =>
        (await rpc.CallAsync("eth_blockNumber", [], cancellation)).SmallNumber;

    /// <summary>A block with its transactions' ids; null if the node does not have it.</summary>
    public async Task<Reply?> BlockAsync(BlockTag block, CancellationToken cancellation) =>
        (await rpc.CallAsync("eth_getBlockByNumber", [block.Text, false], cancellation)).OrNull;

    public async Task<DateTimeOffset?> TimeAsync(BlockTag block, CancellationToken cancellation) =>
        await BlockAsync(block, cancellation) is { } found ? IsoTime.FromUnixSeconds(found["timestamp"].SmallNumber) : null;

    public async Task<BigInteger> BalanceAsync(Address address, BlockTag block, CancellationToken cancellation) =>
        (await rpc.CallAsync("eth_getBalance", [address.Text, block.Text], cancellation)).Number;

    /// <summary>How many transactions the address has made, which is its next nonce.</summary>
    public async Task<ulong> NonceAsync(Address address, BlockTag block, CancellationToken cancellation) =>
        (ulong)(await rpc.CallAsync("eth_getTransactionCount", [address.Text, block.Text], cancellation)).SmallNumber;

    public async Task<byte[]> CodeAsync(Address address, CancellationToken cancellation) =>
        (await rpc.CallAsync("eth_getCode", [address.Text, BlockTag.Latest.Text], cancellation)).Bytes;

    public async Task<Reply?> ReceiptAsync(string id, CancellationToken cancellation) =>
        (await rpc.CallAsync("eth_getTransactionReceipt", [id], cancellation)).OrNull;

    public async Task<Reply?> TransactionAsync(string id, CancellationToken cancellation) =>
        (await rpc.CallAsync("eth_getTransactionByHash", [id], cancellation)).OrNull;

    /// <summary>Runs a call without a transaction, and returns its output.</summary>
    public async Task<byte[]> CallAsync(Call call, BlockTag block, CancellationToken cancellation) =>
        (await rpc.CallAsync("eth_call", [call.ToJson(), block.Text], cancellation)).Bytes;

    public async Task<ulong> EstimateGasAsync(Call call, CancellationToken cancellation) =>
        (ulong)(await rpc.CallAsync("eth_estimateGas", [call.ToJson(), BlockTag.Latest.Text], cancellation)).SmallNumber;

    /// <summary>The answer to a question that not every node can answer; null from one that cannot.</summary>
    public async Task<Reply?> TryAsync(string method, JsonArray parameters, CancellationToken cancellation)
    {
        try
        {
            return (await rpc.CallAsync(method, parameters, cancellation)).OrNull;
        }
        catch (RpcException)
        {
            return null;
        }
    }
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
