namespace Satchel.Cli.Tests;

public sealed class ManualLinkTests
{
    [Fact]
    public void EveryRelativeLinkAndAnchorResolves()
    {
        var links = ManualPage.All.SelectMany(page => page.Links, (page, link) => (Page: page.Name, link.Path, link.Anchor)).ToList();
        var broken = links
            .Where(link => !Path.Exists(link.Path) || (link.Anchor is not null && !new ManualPage(link.Path).Anchors.Contains(link.Anchor)))
            .Select(link => $"{link.Page} links to {Path.GetRelativePath(RepositoryRoot, link.Path)}#{link.Anchor}".TrimEnd('#'))
            .ToList();

        Assert.Contains(links, link => link.Anchor is not null);
        Assert.True(broken.Count == 0, string.Join('\n', broken));
    }

    [Fact]
    public void TheReadmeLinksToEveryPage()
    {
        var readme = new ManualPage("README.md");
        var linked = readme.Links.Select(link => link.Path).Append(readme.Location).ToHashSet();
        Assert.Empty(ManualPage.All.Where(page => !linked.Contains(page.Location)).Select(page => page.Name));
    }
}
