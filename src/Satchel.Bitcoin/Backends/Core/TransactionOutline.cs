using System.Buffers.Binary;
using System.Security.Cryptography;
using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>
/// What a scan needs of a transaction: its id, what it spends and the scripts that it pays. Unlike NBitcoin's reader it copies no
/// script or witness, and it steps over Litecoin's MWEB data (LIP-0003), which is no part of the id.
/// </summary>
internal sealed class TransactionOutline
{
    private const byte WitnessFlag = 1;
    private const byte MwebFlag = 8;

    private readonly byte[] _bytes;
    private readonly int _start;
    private readonly Range _body;
    private readonly Range _witness;
    private readonly Range _lockTime;
    private int _at;

    /// <summary>Throws <see cref="FormatException"/>. <paramref name="isAlone"/> says that nothing follows the transaction.</summary>
    public TransactionOutline(byte[] bytes, int start, bool isAlone)
    {
        (_bytes, _start, _at) = (bytes, start, start);
        Take(4);
        var flags = bytes.AsSpan(_at) is [0, ..] ? bytes[Take(2)][1] : 0;
        var from = _at;
        Spent = new OutPoint[Count()];
        for (var index = 0; index < Spent.Length; index++)
        {
            var point = bytes.AsSpan(Take(36));
            Spent[index] = new OutPoint(new uint256(point[..32]), BinaryPrimitives.ReadUInt32LittleEndian(point[32..]));
            Take(Count());
            Take(4);
        }

        Scripts = new ReadOnlyMemory<byte>[Count()];
        for (var index = 0; index < Scripts.Length; index++)
        {
            Take(8);
            Scripts[index] = bytes.AsMemory(Take(Count()));
        }

        _body = from.._at;
        for (var input = 0; (flags & WitnessFlag) != 0 && input < Spent.Length; input++)
        {
            for (var items = Count(); items > 0; items--)
            {
                Take(Count());
            }
        }

        _witness = _body.End.._at;

        // In a block the MWEB part is always absent, which a zero says. In the mempool it runs up to the lock time.
        if ((flags & MwebFlag) != 0 && bytes[Take(1).Start] != 0)
        {
            Take(isAlone ? bytes.Length - 4 - _at : -1);
        }

        _lockTime = Take(4);
        Id =
            (flags & ~(WitnessFlag | MwebFlag)) == 0 && (!isAlone || _at == bytes.Length)
                ? HashOf([.. Version, .. bytes.AsSpan(_body), .. bytes.AsSpan(_lockTime)])
                : throw new FormatException();
    }

    public uint256 Id { get; }

    public OutPoint[] Spent { get; }

    public ReadOnlyMemory<byte>[] Scripts { get; }

    /// <summary>Where the next transaction of a block begins.</summary>
    public int End => _at;

    private ReadOnlySpan<byte> Version => _bytes.AsSpan(_start, 4);

    public static uint256 HashOf(ReadOnlySpan<byte> bytes) => new(SHA256.HashData(SHA256.HashData(bytes)));

    /// <summary>Reads a CompactSize that counts bytes or longer things, and so cannot exceed what is left.</summary>
    public static int ReadCount(byte[] bytes, ref int at)
    {
        var (count, length) = bytes.AsSpan(at) switch
        {
            [< 0xFD and var small, ..] => (small, 1),
            [0xFD, var low, var high, ..] => (low | (high << 8), 3),
            [0xFE, var low, var middle, var high, 0, ..] => (low | (middle << 8) | (high << 16), 5),
            _ => throw new FormatException(),
        };
        at += length;
        return count <= bytes.Length - at ? count : throw new FormatException();
    }

    /// <summary>What a node sent for this id. Null for a transaction inside MWEB, which has no inputs here and another kind of id.</summary>
    public static TransactionOutline? FromNode(byte[] bytes, uint256 id)
    {
        try
        {
            var outline = new TransactionOutline(bytes, 0, isAlone: true);
            return outline.Spent.Length == 0 ? null
                : outline.Id == id ? outline
                : throw new FormatException();
        }
        catch (FormatException)
        {
            throw EndpointException.BadReply($"what it sent for the transaction {id} is not that transaction");
        }
    }

    /// <summary>The transaction as BIP144 writes it.</summary>
    public byte[] ToBytes()
    {
        var witness = _bytes.AsSpan(_witness);
        ReadOnlySpan<byte> marker = witness.IsEmpty ? [] : [0, WitnessFlag];
        return [.. Version, .. marker, .. _bytes.AsSpan(_body), .. witness, .. _bytes.AsSpan(_lockTime)];
    }

    public Transaction ToTransaction() =>
        RawTransaction.TryParse(ToBytes()) ?? throw EndpointException.BadReply($"the transaction {Id} is malformed");

    private int Count() => ReadCount(_bytes, ref _at);

    private Range Take(int length) => length >= 0 && length <= _bytes.Length - _at ? _at..(_at += length) : throw new FormatException();
}
