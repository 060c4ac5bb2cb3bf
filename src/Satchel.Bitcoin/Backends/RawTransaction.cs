using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>Reads transactions from their bytes.</summary>
internal static class RawTransaction
{
    /// <summary>No block holds more.</summary>
    public const int MaxBytes = 4_000_000;

    /// <summary>All the satoshis that Litecoin will ever have, which is four times as many as Bitcoin.</summary>
    public const long MaxValue = 84_000_000 * Money.COIN;

    /// <summary>Null unless the bytes are exactly one transaction, with at least one input and amounts that can exist.</summary>
    public static Transaction? TryParse(byte[] bytes)
    {
        try
        {
            var transaction = Consensus.Main.ConsensusFactory.CreateTransaction();
            var stream = new BitcoinStream(bytes)
            {
                MaxArraySize = Math.Min(bytes.Length, MaxBytes),
                ConsensusFactory = Consensus.Main.ConsensusFactory,
            };
            transaction.ReadWrite(stream);
            return
                bytes.Length <= MaxBytes
                && stream.Inner.Position == bytes.Length
                && transaction.Inputs.Count > 0
                && transaction.Outputs.TrueForAll(output => output.Value.Satoshi is >= 0 and <= MaxValue)
                && transaction.Outputs.Sum(output => (decimal)output.Value.Satoshi) <= MaxValue
                ? transaction
                : null;
        }
        catch (Exception error)
            when (error is FormatException or IOException or ArgumentException or OverflowException or InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>A transaction that a server sent for this id.</summary>
    public static Transaction FromServer(string hex, uint256 id) =>
        Hex.TryDecode(hex.AsSpan().Trim(), out var bytes) && TryParse(bytes) is { } transaction && transaction.GetHash() == id
            ? transaction
            : throw EndpointException.BadReply($"what it sent for the transaction {id} is not that transaction");
}
