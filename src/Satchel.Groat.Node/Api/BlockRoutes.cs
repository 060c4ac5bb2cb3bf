using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Satchel.Groat.Node;

/// <summary>The blocks of the best chain.</summary>
internal static class BlockRoutes
{
    public static void Map(IEndpointRouteBuilder routes, FullNode node)
    {
        routes
            .MapGet("/v1/blocks", (string? before, string? limit) => List(node, before, limit))
            .WithSummary("Headers, newest first, below the height 'before'.");
        routes
            .MapGet("/v1/blocks/{block}", (string block) => BlockReply.Of(Block.Parse(Find(node, block))))
            .WithSummary("A block, by height or hash, with its payments' ids.");
        routes
            .MapGet("/v1/blocks/{block}/raw", (string block) => new RawBytes(Hex.Encode(Find(node, block))))
            .WithSummary("A block's bytes, in hex.");
    }

    private static BlocksReply List(FullNode node, string? before, string? limit)
    {
        var (end, count) = (Query.Number(before, "before", 0, long.MaxValue) ?? long.MaxValue, Query.Limit(limit));
        var headers = node.Use(state =>
        {
            var found = new List<BlockHeader>();
            var hash = end == 0 ? null : state.Reader.HashAt(Math.Min(end - 1, state.Reader.Tip.Header.Height));
            while (hash is not null && found.Count < count)
            {
                found.Add(state.Reader.RequireHeader(hash.Value).Header);
                hash = found[^1].Height == 0 ? null : found[^1].Parent;
            }

            return found;
        });
        return new BlocksReply(headers.ConvertAll(HeaderReply.Of), headers is [.., { Height: > 0 } last] ? last.Height : null);
    }

    private static byte[] Find(FullNode node, string name)
    {
        var height = name.Length < Hash.Size ? Query.Number(name, "block", 0, long.MaxValue) : null;
        var asked = height is null ? Hash.Parse(name, "A block's hash") : default;
        return node.Use(state =>
            (height is null ? asked : state.Reader.HashAt(height.Value)) is { } hash
            && state.Reader.Header(hash) is { } entry
            && state.Reader.IsOnBestChain(entry)
                ? state.Reader.BlockBytes(hash)
                : throw ApiErrors.NotFound("The best chain has no such block.")
        );
    }
}

internal sealed record HeaderReply(
    long Height,
    string Hash,
    string Parent,
    string MerkleRoot,
    uint Count,
    string Miner,
    long Time,
    string Target,
    string Raw
)
{
    public static HeaderReply Of(BlockHeader header) =>
        new(
            header.Height,
            header.ComputeHash().ToString(),
            header.Parent.ToString(),
            header.MerkleRoot.ToString(),
            header.Count,
            header.Miner.ToString(),
            header.Time,
            header.Target.ToString(),
            Hex.Encode(header.ToBytes())
        );
}

internal sealed record BlocksReply(IReadOnlyList<HeaderReply> Blocks, long? Next);

internal sealed record BlockReply(HeaderReply Header, string Fees, IReadOnlyList<string> Payments)
{
    public static BlockReply Of(Block block) =>
        new(HeaderReply.Of(block.Header), Coin.Of(block.Fees).ToDecimal(), [.. block.Payments.Select(payment => payment.Id.ToString())]);
}
