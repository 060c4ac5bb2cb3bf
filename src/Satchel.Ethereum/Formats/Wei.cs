using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;

namespace Satchel.Ethereum;

/// <summary>Numbers as Ethereum's JSON-RPC writes them, and gas prices as people read them.</summary>
internal static class Wei
{
    public static string InGwei(BigInteger wei) => AmountText.Format(wei, 9) + " gwei";

    /// <summary>Hex with <c>0x</c> and no leading zeros.</summary>
    public static JsonNode Quantity(BigInteger number) =>
        number.IsZero ? "0x0" : "0x" + Hex.Encode(number.ToByteArray(isUnsigned: true, isBigEndian: true)).TrimStart('0');

    extension(Reply reply)
    {
        public BigInteger Number =>
            reply.Text is ['0', 'x', _, ..] and { Length: <= 66 } text
            && BigInteger.TryParse("0" + text[2..], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var number)
                ? number
                : throw reply.Not("a hex number");

        /// <summary>A height, time, nonce or amount of gas.</summary>
        public long SmallNumber =>
            reply.Number is var number && number <= long.MaxValue / 4 ? (long)number : throw reply.Not("a number of a sensible size");

        public byte[] Bytes => Hex.TryDecode(reply.Text, out var bytes) ? bytes : throw reply.Not("hex");

        public string Hash => reply.Bytes is { Length: 32 } hash ? Hex.Encode0x(hash) : throw reply.Not("a hash");

        public Address Address =>
            reply.Bytes is { Length: EthereumAddress.Length } bytes ? EthereumAddress.FromBytes(bytes) : throw reply.Not("an address");
    }
}
