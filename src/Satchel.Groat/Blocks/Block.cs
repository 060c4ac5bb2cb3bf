namespace Satchel.Groat;

/// <summary>A header and the payments that came with it. Whether they belong together is for <see cref="BodyRules"/> to say.</summary>
internal sealed class Block(BlockHeader header, IReadOnlyList<Payment> payments)
{
    public const int MaxPayments = 16_384;
    public const int MaxSize = BlockHeader.Size + (MaxPayments * Payment.Size);

    private Hash? _merkleRoot;

    public BlockHeader Header => header;

    public Hash Hash { get; } = header.ComputeHash();

    public IReadOnlyList<Payment> Payments => payments;

    /// <summary>The root that the payments really have.</summary>
    public Hash ComputedRoot => _merkleRoot ??= MerkleTree.Root(Leaves);

    public UInt128 Fees => payments.Aggregate(UInt128.Zero, (sum, payment) => sum + payment.Fee);

    private Hash[] Leaves => [.. payments.Select(payment => payment.Id)];

    /// <summary>The block keeps <paramref name="bytes"/> and copies nothing.</summary>
    public static Block Parse(ReadOnlyMemory<byte> bytes)
    {
        if (bytes.Length is < BlockHeader.Size or > MaxSize || (bytes.Length - BlockHeader.Size) % Payment.Size != 0)
        {
            throw SatchelException.BadInput(
                "bad-block",
                $"A Groat block is a header of {BlockHeader.Size} bytes and up to {MaxPayments:N0} payments of {Payment.Size} bytes "
                    + $"each; this has {bytes.Length:N0} bytes. Was it cut short?"
            );
        }

        var payments = new Payment[(bytes.Length - BlockHeader.Size) / Payment.Size];
        for (var index = 0; index < payments.Length; index++)
        {
            payments[index] = Payment.Parse(bytes.Slice(OffsetOf(index), Payment.Size));
        }

        return new Block(BlockHeader.Read(bytes.Span), payments);
    }

    /// <summary>Where a payment starts in a block's bytes.</summary>
    public static int OffsetOf(int index) => BlockHeader.Size + (index * Payment.Size);

    public InclusionProof Prove(int index) => new(header, payments[index].Id, index, MerkleTree.Proof(Leaves, index));

    public byte[] ToBytes()
    {
        var bytes = new byte[OffsetOf(payments.Count)];
        header.ToBytes().CopyTo(bytes, 0);
        for (var index = 0; index < payments.Count; index++)
        {
            payments[index].Bytes.CopyTo(bytes.AsSpan(OffsetOf(index)));
        }

        return bytes;
    }
}
