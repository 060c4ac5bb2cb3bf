namespace Satchel.Groat;

/// <summary>Explains pasted payments, blocks and scryp datagrams, all of which have fields at fixed places.</summary>
internal static class RecordDecoder
{
    public const string PaymentKindName = "groat-payment";
    public const string BlockKind = "groat-block";
    public const string DatagramKind = "scryp-datagram";

    public static Explanation? ReadPayment(Specimen specimen) =>
        Accepts(specimen, specimen.Bytes is [(byte)PaymentKind.Standard or (byte)PaymentKind.Scryp, ..] and { Length: Payment.Size })
            ? Fitted(specimen.Bytes, Payment.Size, "Groat payment", bytes => PaymentExplanation.Of(Payment.Parse(bytes)))
            : null;

    /// <summary>A datagram has no tag, but a time in milliseconds starts with two zero bytes for thousands of years.</summary>
    public static Explanation? ReadDatagram(Specimen specimen) =>
        Accepts(
            specimen,
            specimen.Bytes is { Length: ScrypDatagram.Size } datagram
                && (datagram is [0, 0, > 0, ..] || ScrypDatagram.Verifies(ScrypDatagram.Parse(datagram)))
        )
            ? Fitted(specimen.Bytes, ScrypDatagram.Size, "scryp datagram", bytes => ScrypExplanation.Of(bytes))
            : null;

    public static Explanation? ReadBlock(Specimen specimen)
    {
        var bytes = specimen.Bytes;
        if (!Accepts(specimen, bytes is [0, 0, 0, (byte)BlockHeader.CurrentVersion, 0, 0, 0, ..] and { Length: > 32 }))
        {
            return null;
        }

        // The count is believed only as far as there are bytes, so a short input cannot ask for much memory.
        var claimed = bytes.Length < BlockHeader.Size ? 0 : BlockHeader.Read(bytes).Count;
        var begun = Math.Min(Block.MaxPayments, (Math.Max(0, bytes.Length - BlockHeader.Size) / Payment.Size) + 1);
        var size = Block.OffsetOf((int)Math.Min(claimed, begun));
        var explanation = Fitted(bytes, size, "Groat block", whole => BlockExplanation.Of(Block.Parse(whole)));
        return claimed > Block.MaxPayments && bytes.Length >= size
            ? explanation with
            {
                Fault = new Fault(size, $"it counts {claimed:N0} payments, and the limit is {Block.MaxPayments:N0}"),
            }
            : explanation;
    }

    private static bool Accepts(Specimen specimen, bool isLikely) =>
        specimen.Form != SpecimenForm.Text && (isLikely || specimen.IsInsisted);

    /// <summary>Input of the wrong size is explained as if it had the right one, and only the fields that it really holds are kept.</summary>
    private static Explanation Fitted(byte[] bytes, int size, string noun, Func<byte[], Explanation> explain)
    {
        var whole = bytes;
        Array.Resize(ref whole, size);
        var explanation = explain(whole);
        if (bytes.Length >= size)
        {
            return bytes.Length == size
                ? explanation
                : explanation with
                {
                    Fault = new Fault(size, $"a {noun} ends here, and {bytes.Length - size:N0} more bytes follow"),
                };
        }

        var fields = Within(explanation.Fields, bytes.Length).ToList();
        var end = fields.Count == 0 ? 0 : fields.Max(field => field.Offset + field.Length);
        return new Explanation(explanation.Kind, $"This is not a whole {noun}.", fields)
        {
            Fault = new Fault(end, $"it ends after {bytes.Length:N0} bytes, and at least {size:N0} are needed"),
        };
    }

    /// <summary>A group that is cut gives way to its whole parts, since its own value, a hash, would be made up.</summary>
    private static IEnumerable<Field> Within(IEnumerable<Field> fields, int end) =>
        fields
            .Where(field => field.Length > 0)
            .SelectMany(field => field.Offset + field.Length <= end ? [field] : Within(field.Fields, end));
}
