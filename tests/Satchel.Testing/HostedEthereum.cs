using System.Globalization;
using System.Text.Json;

namespace Satchel.Testing;

/// <summary>
/// Ethereum's providers and clients before an anvil, by the codes, limits and words that their sources and users report. None admits to
/// being anvil, or has its extra methods. Those with several backends have one that lags by a block answer every other question of state.
/// </summary>
public sealed class HostedEthereum(string anvil, string profile) : HostedNode(anvil, profile)
{
    public const int PublicnodeDepth = 100;
    public const int RethDepth = 10_064;

    private int _stateQuestions;
    private int _calls;

    protected override Response? RefuseBatch(int calls) =>
        Profile == "base" && calls > 10
            ? new(200, """{"jsonrpc":"2.0","error":{"code":-32014,"message":"maximum 10 calls in 1 batch"},"id":null}""")
            : null;

    protected override async Task<Response?> AnswerAsync(Request request)
    {
        var method = request.Method;
        if (method == "web3_clientVersion")
        {
            return request.Result($"{Profile}/v1");
        }

        if (!method.StartsWith("eth_", StringComparison.Ordinal))
        {
            return request.Error(-32601, $"the method {method} does not exist/is not available");
        }

        if (Profile == "base" && Interlocked.Increment(ref _calls) % 26 == 0)
        {
            return request.Error(-32016, "over rate limit");
        }

        return method switch
        {
            "eth_maxPriorityFeePerGas" when Profile is "publicnode" or "reth" => request.Result("0x0"),
            "eth_getBalance" or "eth_getTransactionCount" or "eth_getCode" or "eth_call" => await StateAsync(request),
            "eth_getLogs" => await LogsAsync(request),
            "eth_getTransactionReceipt" when Profile == "reth" => await ReceiptAsync(request),
            "eth_sendRawTransaction" => await SubmitAsync(request),
            _ => null,
        };
    }

    private static long? HeightIn(JsonElement tag) =>
        tag.GetString() is ['0', 'x', .. var digits] ? long.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture) : null;

    private static Response NeedsToken(Request request) => request.Error(-32602, "Archive requests require a personal token.", status: 403);

    private async Task<long> TipAsync() => HeightIn(await JsonRpc.CallAsync(Peer, "eth_blockNumber"))!.Value;

    private async Task<Response?> StateAsync(Request request)
    {
        if (HeightIn(request.Parameters[1]) is not { } height)
        {
            return null;
        }

        var depth = await TipAsync() - height;
        var lags = depth == 0 && Interlocked.Increment(ref _stateQuestions) % 2 == 1;
        return Profile switch
        {
            "publicnode" when depth > PublicnodeDepth => NeedsToken(request),
            "publicnode" when lags => request.Error(-32000, "header not found"),
            "besu" when lags => request.Result(null),
            "proxyd" when lags => request.Result(request.Method is "eth_call" or "eth_getCode" ? "0x" : "0x0"),
            _ => null,
        };
    }

    private async Task<Response?> LogsAsync(Request request)
    {
        var filter = request.Parameters[0];
        var (from, to, tip) = (HeightIn(filter.GetProperty("fromBlock")), HeightIn(filter.GetProperty("toBlock")), await TipAsync());
        switch (Profile)
        {
            case "publicnode" when !filter.TryGetProperty("address", out _):
                return request.Error(-32701, "Please specify an address in your request");
            case "publicnode" when tip - from > PublicnodeDepth:
                return NeedsToken(request);
            case "alchemy" when to - from >= 10:
                return request.Error(
                    -32600,
                    "Under the Free tier plan, you can make eth_getLogs requests with up to a 10 block range.",
                    status: 400
                );
            case "base" when to - from >= 2000:
                return request.Error(-32614, "eth_getLogs is limited to a 2,000 range", status: 413);
            case "reth":
                var logs = JsonElement.Parse((await PassAsync(request)).Body).Items("result");
                return request.Result(logs.Where(log => tip - HeightIn(log.GetProperty("blockNumber")) < RethDepth));
            default:
                return null;
        }
    }

    private async Task<Response> ReceiptAsync(Request request)
    {
        var reply = await PassAsync(request);
        var receipt = JsonElement.Parse(reply.Body).GetProperty("result");
        var isPruned =
            receipt.ValueKind == JsonValueKind.Object && await TipAsync() - HeightIn(receipt.GetProperty("blockNumber")) >= RethDepth;
        return isPruned ? request.Result(null) : reply;
    }

    private async Task<Response> SubmitAsync(Request request)
    {
        var reply = await PassAsync(request);
        return Profile != "besu" ? reply
            : reply.Body.Contains("already imported", StringComparison.Ordinal) ? request.Error(-32000, "Known transaction")
            : reply.Body.Contains("nsufficient funds", StringComparison.Ordinal)
                ? request.Error(-32004, "Upfront cost exceeds account balance")
            : reply;
    }
}
