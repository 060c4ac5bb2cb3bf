using System.Xml.Linq;

namespace Satchel.Core.Tests;

public sealed class LayoutTests
{
    /// <summary>A project may reference only lower layers. So no chain knows another.</summary>
    private static readonly string[][] Layers =
    [
        ["Core"],
        ["Keys", "Wire"],
        ["Bitcoin", "Ethereum", "Solana", "Groat", "Groat.Node", "Markets"],
        ["Wallet"],
        ["Web"],
        ["Cli"],
    ];

    [Fact]
    public void ReferencesPointOneWay()
    {
        var references = (
            from path in Directory.GetFiles(Path.Combine(RepositoryRoot, "src"), "*.csproj", SearchOption.AllDirectories)
            from reference in XDocument.Load(path).Descendants("ProjectReference")
            select (From: NameOf(path), To: NameOf(reference.Attribute("Include")!.Value))
        ).ToList();

        Assert.Contains(("Cli", "Wallet"), references);
        Assert.All(references, reference =>
            Assert.True(
                LayerOf(reference.From) > LayerOf(reference.To) || reference is ("Groat.Node", "Groat"),
                $"{reference.From} must not reference {reference.To}."
            )
        );
    }

    private static string NameOf(string path) => Path.GetFileNameWithoutExtension(path)["Satchel.".Length..];

    private static int LayerOf(string project) => Layers.Index().Single(layer => layer.Item.Contains(project)).Index;
}
