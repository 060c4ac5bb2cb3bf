namespace Satchel.Ethereum;

/// <summary>Explains RLP whose meaning is not known.</summary>
internal static class RlpDecoder
{
    public const string Kind = "rlp";
    public const int MaxBytes = 1024 * 1024;

    public static Explanation? Read(Specimen specimen)
    {
        // One private key in 256 happens to be valid RLP, and must not be printed as such.
        if (specimen.Form == SpecimenForm.Text || (!specimen.IsInsisted && specimen.Bytes.Length == Word.Length))
        {
            return null;
        }

        var (item, fault) =
            specimen.Bytes.Length > MaxBytes
                ? (null, new Fault(0, $"it is larger than the limit of {MaxBytes:N0} bytes"))
                : Rlp.ReadSoFar(specimen.Bytes);
        var summary =
            fault is not null ? "This is not valid RLP."
            : item!.Items is null ? $"An RLP string of length {item.Payload.Length}."
            : $"An RLP list of {ValueOf(item)}.";
        return fault is null || specimen.IsInsisted
            ? new Explanation(Kind, summary, item is null ? [] : [FieldOf(item.Items is null ? "string" : "list", item)]) { Fault = fault }
            : null;
    }

    public static Field FieldOf(string name, RlpItem item) =>
        item.Items is null
            ? new(name, ValueOf(item), item.Offset, item.Encoded.Length)
            : ListOf(name, item, (part, index) => FieldOf($"item {index}", part));

    public static Field ListOf(string name, RlpItem list, Func<RlpItem, int, Field> describe) =>
        new(name, ValueOf(list), list.Offset, list.Encoded.Length) { Fields = [PrefixOf(list), .. list.Items!.Select(describe)] };

    public static Field PrefixOf(RlpItem item)
    {
        var length = item.Encoded.Length - item.Payload.Length;
        var note = $"Starts an RLP {(item.Items is null ? "string" : "list")} and gives its length.";
        return new("prefix", Hex.Encode0x(item.Encoded.Span[..length]), item.Offset, length, note);
    }

    private static string ValueOf(RlpItem item) =>
        item.Items is { } items ? $"{items.Count} item{(items.Count == 1 ? "" : "s")}"
        : item.Payload.IsEmpty ? "(empty)"
        : Hex.Encode0x(item.Payload.Span);
}
