using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Satchel.Web;

/// <summary>The embedded files. Each page keeps its style and script beside it, and all of a kind are served as one.</summary>
internal static class Assets
{
    public static void Map(WebApplication app)
    {
        Map(app, "/app.css", "text/css; charset=utf-8", name => name.EndsWith(".css", StringComparison.Ordinal));
        Map(app, "/app.js", "text/javascript; charset=utf-8", name => name.EndsWith(".js", StringComparison.Ordinal));
        Map(app, "/blazor.js", "text/javascript; charset=utf-8", name => name == "blazor");
        Map(app, "/icon.svg", "image/svg+xml", name => name == "icon.svg");
    }

    private static void Map(WebApplication app, string path, string type, Func<string, bool> includes) =>
        app.MapGet(path, async (HttpContext context) =>
        {
            context.Response.ContentType = type;
            foreach (var name in typeof(Assets).Assembly.GetManifestResourceNames().Where(includes).Order(StringComparer.Ordinal))
            {
                await using var file = typeof(Assets).Assembly.GetManifestResourceStream(name)!;
                await file.CopyToAsync(context.Response.Body, context.RequestAborted);
            }
        });
}
