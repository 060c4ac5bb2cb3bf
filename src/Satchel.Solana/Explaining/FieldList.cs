namespace Satchel.Solana;

/// <summary>Fields that follow one another, each starting where the last one ended.</summary>
internal sealed class FieldList(int start)
{
    private readonly List<Field> _fields = [];

    public int Offset { get; private set; } = start;

    public IReadOnlyList<Field> Fields => _fields;

    public void Add(string name, string value, int length, string? note = null)
    {
        _fields.Add(new Field(name, value, Offset, length, note));
        Offset += length;
    }

    /// <summary>A compact-u16.</summary>
    public void Count(string name, int count, string? note = null) => Add(name, $"{count}", WireWriter.CompactSize(count), note);

    /// <summary>A field that is as long as its parts.</summary>
    public void Group(string name, string value, string? note, Action<FieldList> fill)
    {
        var parts = new FieldList(Offset);
        fill(parts);
        _fields.Add(new Field(name, value, Offset, parts.Offset - Offset, note) { Fields = parts.Fields });
        Offset = parts.Offset;
    }
}
