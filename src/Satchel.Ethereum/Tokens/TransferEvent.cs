using System.Numerics;

namespace Satchel.Ethereum;

/// <summary>ERC-20's <c>Transfer(address indexed, address indexed, uint256)</c>. Any contract can emit one, true or not.</summary>
internal sealed record TransferEvent(Address From, Address To, BigInteger Units)
{
    public const string Topic = "0xddf252ad1be2c89b69c2b068fc378daa952ba7f163c4a11628f55a4df523b3ef";

    /// <summary>EIP-7708: the chain itself logs movements of its coin from this address, which is no token.</summary>
    public static Address CoinEmitter { get; } = EthereumAddress.Parse("0xfffffffffffffffffffffffffffffffffffffffe");

    public static string TopicOf(Address address) => Hex.Encode0x(AbiValue.Of(address).Encode());

    /// <summary>Null for any other log. ERC-721 has the same first topic, but its number is a fourth topic and names an item.</summary>
    public static TransferEvent? In(Log log) =>
        log is { Topics: [var topic, var from, var to], Data.Length: Word.Length } && Hex.Encode0x(topic) == Topic
            ? new(EthereumAddress.FromBytes(from.AsSpan(12)), EthereumAddress.FromBytes(to.AsSpan(12)), Word.ToNumber(log.Data))
            : null;
}
