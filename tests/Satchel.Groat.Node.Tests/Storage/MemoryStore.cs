namespace Satchel.Groat.Node.Tests;

/// <summary>A store in memory, which can be told to fail as a crash or a full disk would.</summary>
internal sealed class MemoryStore : IStore
{
    private readonly SortedDictionary<byte[], byte[]> _rows = new(
        Comparer<byte[]>.Create((left, right) => left.AsSpan().SequenceCompareTo(right))
    );

    public int WritesLeft { get; set; } = int.MaxValue;

    public byte[]? Get(ReadOnlySpan<byte> key) => _rows.GetValueOrDefault(key.ToArray())?.ToArray();

    public IEnumerable<Row> Scan(byte[] prefix, byte[] from) =>
        _rows
            .Where(row => row.Key.AsSpan().StartsWith(prefix) && _rows.Comparer.Compare(row.Key, from) >= 0)
            .Select(row => new Row(row.Key, row.Value));

    public void Write(IEnumerable<Row> batch)
    {
        if (WritesLeft-- <= 0)
        {
            throw SatchelException.Failed("storage", "The test's disk is full.");
        }

        foreach (var (key, value) in batch.ToList())
        {
            _rows.Remove(key);
            if (value is not null)
            {
                _rows.Add(key, value);
            }
        }
    }

    public void Dispose() => _rows.Clear();
}
