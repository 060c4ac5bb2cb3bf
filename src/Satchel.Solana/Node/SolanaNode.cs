using System.Text.Json.Nodes;
using Satchel.Keys;

namespace Satchel.Solana;

internal sealed record AccountInfo(ulong Lamports, Pubkey Owner, byte[] Data, bool IsExecutable);

/// <summary>A blockhash, and the span in which a transaction that names it can land.</summary>
internal sealed record Lifetime(Pubkey Blockhash, long FromSlot, long LastValidHeight);

/// <summary>A transaction that a node has run. Until it is confirmed, its block may still be abandoned.</summary>
internal sealed record SignatureStatus(long Slot, bool IsConfirmed, long? Confirmations, Reply? Error);

/// <summary>A trial run. <paramref name="Accounts"/> are those asked for, as they would be afterwards.</summary>
internal sealed record Simulation(Failure? Failure, ulong Units, IReadOnlyList<AccountInfo?> Accounts);

/// <summary>A node's JSON-RPC methods, typed. State is read at the commitment <c>confirmed</c> throughout.</summary>
internal sealed class SolanaNode(RpcClient rpc)
{
    /// <summary>The error of a node that keeps no transaction history.</summary>
    public const int NoHistory = -32011;

    /// <summary>The most signatures that <c>getSignatureStatuses</c> takes.</summary>
    public const int MaxStatuses = 256;

    private readonly Dictionary<int, ulong> _rents = [];

    public RpcClient Rpc => rpc;

    /// <summary>A call's trailing options.</summary>
    public static JsonObject Confirmed(params ReadOnlySpan<(string Name, JsonNode? Value)> more)
    {
        var options = new JsonObject { ["commitment"] = "confirmed" };
        foreach (var (name, value) in more)
        {
            options[name] = value;
        }

        return options;
    }

    public static Pubkey KeyIn(Reply reply) => new(Base58In(reply, Pubkey.Size));

    public static string IdIn(Reply reply) => Base58.Encode(Base58In(reply, Transaction.SignatureSize));

    /// <summary>Reads the pair <c>[text, "base64"]</c>.</summary>
    public static byte[] BytesIn(Reply reply) =>
        reply.Items is [var text, _] && System.Buffers.Text.Base64.IsValid(text.Text)
            ? Convert.FromBase64String(text.Text)
            : throw reply.Not("Base64");

    public static AccountInfo? AccountIn(Reply reply) =>
        reply.IsNull
            ? null
            : new AccountInfo(reply["lamports"].Count, KeyIn(reply["owner"]), BytesIn(reply["data"]), reply["executable"].Flag);

    public static DateTimeOffset? TimeOf(long? seconds) =>
        seconds is > 0 and < 253_402_300_800 ? DateTimeOffset.FromUnixTimeSeconds(seconds.Value) : null;

    /// <summary>An account's lamports, and the slot at which it had them.</summary>
    public async Task<(ulong Lamports, long Slot)> BalanceAsync(Pubkey key, CancellationToken cancellation)
    {
        var reply = await rpc.CallAsync("getBalance", [key.Text, Confirmed()], cancellation);
        return (reply["value"].Count, reply["context"]["slot"].Integer);
    }

    public async Task<AccountInfo?> AccountAsync(Pubkey key, CancellationToken cancellation) =>
        AccountIn((await rpc.CallAsync("getAccountInfo", [key.Text, Confirmed(("encoding", "base64"))], cancellation))["value"]);

    public async Task<IReadOnlyList<AccountInfo?>> AccountsAsync(IEnumerable<Pubkey> keys, CancellationToken cancellation)
    {
        List<AccountInfo?> accounts = [];
        foreach (var some in keys.Chunk(100))
        {
            var reply = await rpc.CallAsync("getMultipleAccounts", [List(some), Confirmed(("encoding", "base64"))], cancellation);
            accounts.AddRange(Exactly(some.Length, reply["value"]).Select(AccountIn));
        }

        return accounts;
    }

    public async Task<Dictionary<Pubkey, AccountInfo?>> AccountsByKeyAsync(HashSet<Pubkey> keys, CancellationToken cancellation) =>
        keys.Zip(await AccountsAsync(keys, cancellation)).ToDictionary();

    /// <summary>An owner's token accounts under one token program.</summary>
    public async Task<IReadOnlyList<(Pubkey Key, AccountInfo Account)>> TokenAccountsAsync(
        Pubkey owner,
        Pubkey program,
        CancellationToken cancellation
    )
    {
        var reply = await rpc.CallAsync(
            "getTokenAccountsByOwner",
            [owner.Text, new JsonObject { ["programId"] = program.Text }, Confirmed(("encoding", "base64"))],
            cancellation
        );
        return
        [
            .. reply["value"]
                .Items.Select(item => (KeyIn(item["pubkey"]), AccountIn(item["account"]) ?? throw item["account"].Not("an account"))),
        ];
    }

    /// <summary>The least that an account with so many bytes of data may hold, if it holds anything. Clusters change the rate.</summary>
    public async Task<ulong> RentAsync(int length, CancellationToken cancellation) =>
        _rents.TryGetValue(length, out var known)
            ? known
            : _rents[length] = (await rpc.CallAsync("getMinimumBalanceForRentExemption", [length, Confirmed()], cancellation)).Count;

    public async Task<Lifetime> LatestBlockhashAsync(CancellationToken cancellation)
    {
        var reply = await rpc.CallAsync("getLatestBlockhash", [Confirmed()], cancellation);
        return new Lifetime(
            KeyIn(reply["value"]["blockhash"]),
            reply["context"]["slot"].Integer,
            reply["value"]["lastValidBlockHeight"].Integer
        );
    }

    public async Task<(bool IsValid, long Slot)> CheckBlockhashAsync(Pubkey blockhash, CancellationToken cancellation)
    {
        var reply = await rpc.CallAsync("isBlockhashValid", [blockhash.Text, Confirmed()], cancellation);
        return (reply["value"].Flag, reply["context"]["slot"].Integer);
    }

    /// <summary>The newest block at a commitment. Slots are skipped, so a height is not a slot.</summary>
    public async Task<(long Height, long Slot)> TipAsync(string commitment, CancellationToken cancellation)
    {
        var reply = await rpc.CallAsync("getEpochInfo", [new JsonObject { ["commitment"] = commitment }], cancellation);
        return (reply["blockHeight"].Integer, reply["absoluteSlot"].Integer);
    }

    /// <summary>Null if the node does not know the message's blockhash.</summary>
    public async Task<ulong?> FeeAsync(Message message, CancellationToken cancellation) =>
        (await rpc.CallAsync("getFeeForMessage", [Convert.ToBase64String(message.ToBytes()), Confirmed()], cancellation))["value"]
            .OrNull
            ?.Count;

    /// <summary>For each recent block, the least price that got a transaction which writes these accounts into it.</summary>
    public async Task<IReadOnlyList<ulong>> RecentPricesAsync(IEnumerable<Pubkey> writable, CancellationToken cancellation) =>
        [
            .. (await rpc.CallAsync("getRecentPrioritizationFees", [List(writable.Take(128))], cancellation)).Items.Select(block =>
                block["prioritizationFee"].Count
            ),
        ];

    public async Task<Simulation> SimulateAsync(Message message, IReadOnlyList<Pubkey> watched, CancellationToken cancellation)
    {
        var options = Confirmed(("encoding", "base64"), ("replaceRecentBlockhash", true));
        if (watched.Count > 0)
        {
            options["accounts"] = new JsonObject { ["encoding"] = "base64", ["addresses"] = List(watched) };
        }

        var result = (await rpc.CallAsync("simulateTransaction", [Transaction.Unsigned(message).Base64, options], cancellation))["value"];
        return result["err"].OrNull is { } error
            ? new Simulation(ProgramErrors.Describe(error, message, result["logs"]), 0, [])
            : new Simulation(
                null,
                result["unitsConsumed"].Count,
                watched.Count == 0 ? [] : [.. Exactly(watched.Count, result["accounts"]).Select(AccountIn)]
            );
    }

    /// <summary>Null if the node has none; and the slot that the node had reached. Without a search it covers about 300 slots.</summary>
    public async Task<(SignatureStatus? Status, long Slot)> StatusAsync(string id, bool searchHistory, CancellationToken cancellation)
    {
        var (statuses, slot) = await StatusesAsync([id], searchHistory, cancellation);
        return (statuses[0], slot);
    }

    /// <summary>As <see cref="StatusAsync"/> for up to <see cref="MaxStatuses"/> transactions, in one call.</summary>
    public async Task<(IReadOnlyList<SignatureStatus?> Statuses, long Slot)> StatusesAsync(
        IReadOnlyList<string> ids,
        bool searchHistory,
        CancellationToken cancellation
    )
    {
        JsonArray list = [.. ids.Select(id => (JsonNode)id)];
        var reply = await rpc.CallAsync(
            "getSignatureStatuses",
            [list, new JsonObject { ["searchTransactionHistory"] = searchHistory }],
            cancellation
        );
        var statuses = Exactly(ids.Count, reply["value"])
            .Select(item =>
                item.OrNull is { } found
                    ? new SignatureStatus(
                        found["slot"].Integer,
                        found["confirmationStatus"].OrNull is { } level
                            ? level.Text is "confirmed" or "finalized"
                            : found["confirmations"].IsNull,
                        found["confirmations"].OrNull?.Integer,
                        found["err"].OrNull
                    )
                    : null
            );
        return ([.. statuses], reply["context"]["slot"].Integer);
    }

    /// <summary>Null unless the transaction is in a confirmed block that the node keeps.</summary>
    public async Task<LandedTransaction?> TransactionAsync(string id, CancellationToken cancellation)
    {
        var reply = await rpc.CallAsync(
            "getTransaction",
            [id, Confirmed(("encoding", "base64"), ("maxSupportedTransactionVersion", 1))],
            cancellation
        );
        return reply.IsNull ? null
            : LandedTransaction.Read(reply) is var landed && landed.Transaction.Id == id ? landed
            : throw EndpointException.BadReply("it sent another transaction than the one asked for");
    }

    /// <summary>The newest transactions that name an account, newest first, fetched page by page.</summary>
    public async Task<IReadOnlyList<(string Id, long Slot)>> SignaturesAsync(Pubkey key, int limit, CancellationToken cancellation)
    {
        const int PageSize = 1000;
        List<(string Id, long Slot)> all = [];
        while (all.Count < limit)
        {
            var wanted = Math.Min(PageSize, limit - all.Count);
            var options = all.Count == 0 ? Confirmed(("limit", wanted)) : Confirmed(("limit", wanted), ("before", all[^1].Id));
            var page = (await rpc.CallAsync("getSignaturesForAddress", [key.Text, options], cancellation)).Items;
            all.AddRange(page.Take(wanted).Select(item => (IdIn(item["signature"]), item["slot"].Integer)));

            // Some providers serve shorter pages than were asked for, so only an empty one ends the list.
            if (page.Count == 0)
            {
                break;
            }
        }

        return all;
    }

    private static JsonArray List(IEnumerable<Pubkey> keys) => [.. keys.Select(key => (JsonNode)key.Text)];

    private static IReadOnlyList<Reply> Exactly(int count, Reply list) =>
        list.Items is var items && items.Count == count ? items : throw list.Not($"a list of {count}");

    private static byte[] Base58In(Reply reply, int length) =>
        Base58.TryDecode(reply.Text, length, out var bytes) && bytes.Length == length
            ? bytes
            : throw reply.Not($"{length} bytes in Base58");
}
