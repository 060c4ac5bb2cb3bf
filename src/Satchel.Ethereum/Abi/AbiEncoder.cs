namespace Satchel.Ethereum;

/// <summary>The standard encoding of the Contract ABI Specification: heads in order, then the tails that their offsets point to.</summary>
internal static class AbiEncoder
{
    /// <summary>The value's own bytes. For a list of parameters, they are what follows the selector.</summary>
    public static byte[] Encode(this AbiValue value) =>
        value.Type.Kind switch
        {
            AbiKind.Tuple => Sequence(value.Items),
            AbiKind.Array => value.Type.Length is null ? [.. Word.Of(value.Items.Count), .. Sequence(value.Items)] : Sequence(value.Items),
            AbiKind.Bytes or AbiKind.String => [.. Word.Of(value.Bytes.Length), .. Padded(value.Bytes)],
            _ => Padded(value.Bytes),
        };

    public static int PaddedLength(int length) => (length + Word.Length - 1) / Word.Length * Word.Length;

    private static byte[] Padded(byte[] bytes) => [.. bytes, .. new byte[PaddedLength(bytes.Length) - bytes.Length]];

    private static byte[] Sequence(IReadOnlyList<AbiValue> items)
    {
        var headSize = items.Sum(item => (long)item.Type.HeadSize);
        List<byte> heads = [],
            tails = [];
        foreach (var item in items)
        {
            heads.AddRange(item.Type.IsDynamic ? Word.Of(headSize + tails.Count) : item.Encode());
            tails.AddRange(item.Type.IsDynamic ? item.Encode() : []);
            if (headSize + tails.Count > AbiType.MaxBytes)
            {
                throw SatchelException.BadInput("input-too-large", $"The values take more than the limit of {AbiType.MaxBytes:N0} bytes.");
            }
        }

        return [.. heads, .. tails];
    }
}
