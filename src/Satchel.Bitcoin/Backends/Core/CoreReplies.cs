using System.Text.Json;
using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>Reads the kinds of value that Core's replies hold.</summary>
internal static class CoreReplies
{
    public static uint256 AsHash(this Reply reply) =>
        reply.AsBytes() is { Length: 32 } bytes ? new uint256(bytes, lendian: false) : throw reply.Not("a hash");

    public static byte[] AsBytes(this Reply reply) => Hex.TryDecode(reply.Text, out var bytes) ? bytes : throw reply.Not("hex");

    public static long AsHeight(this Reply reply) =>
        reply.Integer is >= 0 and <= int.MaxValue and var height ? height : throw reply.Not("a height");

    public static DateTimeOffset AsTime(this Reply reply) =>
        reply.Integer is >= 0 and <= uint.MaxValue and var seconds
            ? DateTimeOffset.FromUnixTimeSeconds(seconds)
            : throw reply.Not("a time");

    /// <summary>Core writes amounts as JSON numbers of whole coins. A decimal reads the digits exactly.</summary>
    public static long AsSatoshis(this Reply reply) =>
        reply.Json.ValueKind == JsonValueKind.Number
        && reply.Json.TryGetDecimal(out var coins)
        && coins is >= 0 and <= RawTransaction.MaxValue / Money.COIN
        && decimal.IsInteger(coins * Money.COIN)
            ? (long)(coins * Money.COIN)
            : throw reply.Not("an amount");

    public static long AsFeeRate(this Reply reply) =>
        reply.AsSatoshis() is <= FeeRates.Possible and var rate ? rate : throw reply.Not("a fee rate");
}
