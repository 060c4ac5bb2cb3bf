namespace Satchel.Ethereum;

/// <summary>A place in a signature or an argument. White space between the parts is skipped.</summary>
internal sealed class TextCursor(string text)
{
    public int Position { get; set; }

    public bool AtEnd => Next is null;

    public char? Next
    {
        get
        {
            While(char.IsWhiteSpace);
            return Position < text.Length ? text[Position] : null;
        }
    }

    /// <summary>For an error: "at character 7".</summary>
    public string Place => AtEnd ? "at the end" : $"at character {Position + 1}";

    public ReadOnlySpan<char> Rest => AtEnd ? [] : text.AsSpan(Position);

    /// <summary>Steps over this character, if it is next.</summary>
    public bool Skip(char expected)
    {
        var found = Next == expected;
        Position += found ? 1 : 0;
        return found;
    }

    /// <summary>The next run of characters that belong; it may be empty.</summary>
    public string Take(Func<char, bool> belongs) => AtEnd ? "" : text[While(belongs)..Position];

    private int While(Func<char, bool> belongs)
    {
        var start = Position;
        while (Position < text.Length && belongs(text[Position]))
        {
            Position++;
        }

        return start;
    }
}
