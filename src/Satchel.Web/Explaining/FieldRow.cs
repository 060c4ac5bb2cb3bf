namespace Satchel.Web;

/// <summary>A field on the screen: whether it is open, and which page of its parts is listed. Rows exist only once they are listed.</summary>
internal sealed class FieldRow(Field source, FieldRow? parent)
{
    public const int PageSize = 50;

    private readonly Dictionary<int, FieldRow> _parts = [];

    public Field Field => source;

    public FieldRow? Parent => parent;

    /// <summary>The root, which stands for the whole input and is not listed, has -1.</summary>
    public int Depth { get; } = parent is null ? -1 : parent.Depth + 1;

    public int End => source.Offset + source.Length;

    public bool IsOpen { get; set; }

    public int PageCount => (source.Fields.Count + PageSize - 1) / PageSize;

    /// <summary>From 0.</summary>
    public int Page
    {
        get;
        set => field = Math.Clamp(value, 0, Math.Max(0, PageCount - 1));
    }

    public IEnumerable<FieldRow> PartsOnPage =>
        Enumerable.Range(Page * PageSize, Math.Min(PageSize, source.Fields.Count - (Page * PageSize))).Select(Part);

    /// <summary>All that is listed beneath this row, from top to bottom.</summary>
    public IEnumerable<FieldRow> Listed => IsOpen ? PartsOnPage.SelectMany(part => part.Listed.Prepend(part)) : [];

    public IEnumerable<string> Path => parent is null ? [] : parent.Path.Append(source.Name);

    /// <summary>Opens a level at a time, for as long as the whole list stays within the limit.</summary>
    public void OpenWithin(int maxRows)
    {
        IsOpen = true;
        var level = PartsOnPage.ToList();
        for (var left = maxRows - level.Count; level.Count > 0;)
        {
            var next = level.SelectMany(row => row.PartsOnPage).ToList();
            if ((left -= next.Count) < 0)
            {
                return;
            }

            level.ForEach(row => row.IsOpen = true);
            level = next;
        }
    }

    /// <summary>Opens the way to the innermost field that holds a byte, and returns it; this row if none of its parts does.</summary>
    public FieldRow Reveal(int offset)
    {
        for (var index = 0; index < source.Fields.Count; index++)
        {
            if (source.Fields[index] is var part && offset >= part.Offset && offset < part.Offset + part.Length)
            {
                (IsOpen, Page) = (true, index / PageSize);
                return Part(index).Reveal(offset);
            }
        }

        return this;
    }

    private FieldRow Part(int index) =>
        _parts.TryGetValue(index, out var part) ? part : _parts[index] = new FieldRow(source.Fields[index], this);
}
