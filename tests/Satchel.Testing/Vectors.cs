using System.Text.Json;

namespace Satchel.Testing;

/// <summary>The public test data beside the checkout, read in place. Only for a test whose point is such a file.</summary>
/// <remarks>
/// Without the data the test skips. So read it in the test's own body: an initialiser, an assertion's callback or a server's handler would
/// turn the skip into a failure.
/// </remarks>
public static class Vectors
{
    private static readonly string Folder = Path.Combine(
        Environment.GetEnvironmentVariable("SATCHEL_TEST_SHARED") ?? Path.Combine("..", "shared"),
        "vectors"
    );

    public static string PathOf(string name)
    {
        var folder = Path.GetFullPath(Folder, TestRun.RepositoryRoot);
        if (!Directory.Exists(folder))
        {
            TestRun.Missing($"The folder of published test vectors and recordings, {Folder},");
        }

        var path = Path.Combine(folder, name);
        if (!Path.Exists(path))
        {
            TestRun.Missing($"The test data {Folder}/{name}");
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
