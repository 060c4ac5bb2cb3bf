using System.Text.Json;

namespace Satchel.Testing;

/// <summary>The public test data beside the checkout, read in place.</summary>
public static class Vectors
{
    public static string PathOf(string name)
    {
        var path = Path.GetFullPath(Path.Combine(TestRun.RepositoryRoot, "..", "shared", "vectors", name));
        if (!Path.Exists(path))
        {
            TestRun.Missing($"The test data ../shared/vectors/{name}");
        }

        return path;
    }

    public static JsonElement Json(string name) => JsonElement.Parse(File.ReadAllBytes(PathOf(name)));

    /// <summary>A member that must be a string.</summary>
    public static string Text(this JsonElement element, string name) =>
        element.GetProperty(name).GetString() ?? throw new InvalidOperationException($"{name} is null in {element}.");

    /// <summary>The items of a member that must be an array.</summary>
    public static List<JsonElement> Items(this JsonElement element, string name) => [.. element.GetProperty(name).EnumerateArray()];
}
