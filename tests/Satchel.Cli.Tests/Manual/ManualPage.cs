using System.Text.RegularExpressions;

namespace Satchel.Cli.Tests;

/// <summary>One Markdown file of the manual, taken apart as far as the checks need.</summary>
internal sealed partial class ManualPage(string path)
{
    public static IEnumerable<ManualPage> All =>
        Directory
            .GetFiles(RepositoryRoot, "*.md")
            .Concat(Directory.GetFiles(Path.Combine(RepositoryRoot, "docs"), "*.md"))
            .Order()
            .Select(file => new ManualPage(file));

    public string Location { get; } = Path.GetFullPath(path, RepositoryRoot);

    public string Name => Path.GetRelativePath(RepositoryRoot, Location);

    public string Text => field ??= File.ReadAllText(Location).ReplaceLineEndings("\n");

    public IEnumerable<(string Language, string Body)> Blocks =>
        Block().Matches(Text).Select(block => (block.Groups[1].Value, block.Groups[2].Value));

    /// <summary>The code spans. In a table a bar is escaped, even inside one.</summary>
    public IEnumerable<string> Spans => Span().Matches(Prose).Select(span => span.Groups[1].Value.Replace("\\|", "|").Replace('\n', ' '));

    /// <summary>Where each relative link or picture leads: a full path, and an anchor or null.</summary>
    public IEnumerable<(string Path, string? Anchor)> Links =>
        from link in Link().Matches(Span().Replace(Prose, "code"))
        let parts = link.Groups[1].Value.Split('#', 2)
        where !parts[0].Contains("://")
        select (parts[0] == "" ? Location : Path.GetFullPath(parts[0], Path.GetDirectoryName(Location)!), parts.ElementAtOrDefault(1));

    public IEnumerable<string> Anchors => Heading().Matches(Prose).Select(heading => AnchorOf(heading.Groups[1].Value));

    private string Prose => Block().Replace(Text, "");

    /// <summary>As GitHub names a heading.</summary>
    public static string AnchorOf(string heading) =>
        string.Concat(heading.ToLowerInvariant().Where(c => char.IsLetterOrDigit(c) || c is ' ' or '-' or '_')).Replace(' ', '-');

    [GeneratedRegex(@"^ *```(\w*)\n(.*?)^ *```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Span();

    [GeneratedRegex(@"\]\(([^)\s]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
