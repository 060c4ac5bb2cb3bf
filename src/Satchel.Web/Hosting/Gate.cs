using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Satchel.Web;

/// <summary>Stands before every request, the live connection included, and lets in only the browser that followed this launch's link.</summary>
internal sealed class Gate
{
    private readonly string _cookie = NewToken();
    private string? _ticket = NewToken();

    /// <summary>What the printed link carries.</summary>
    public string Token { get; } = NewToken();

    /// <summary>A token that works once. Opening a browser takes an argument, which other users of the machine can read.</summary>
    public string? Ticket => _ticket;

    public Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        var (request, port) = (context.Request, context.Connection.LocalPort);
        var isOwnHost = request.Host.Host is "127.0.0.1" or "localhost" && (request.Host.Port ?? 80) == port;
        Protect(context.Response.Headers, isOwnHost ? $" ws://{request.Host}" : "");
        if (!isOwnHost)
        {
            return RefuseAsync(context, StatusCodes.Status403Forbidden, "The workbench answers only to 127.0.0.1 and localhost.");
        }

        // Browsers leave Origin out of a plain GET, and nothing else.
        var isPlain = HttpMethods.IsGet(request.Method) && request.Headers.Upgrade.Count == 0;
        if (request.Headers.Origin != $"http://{request.Host}" && !(isPlain && request.Headers.Origin.Count == 0))
        {
            return RefuseAsync(context, StatusCodes.Status403Forbidden, "The workbench answers only to its own pages.");
        }

        // Cookies do not tell ports apart, so two workbenches need two names.
        var name = $"satchel-{port}";
        if (isPlain && request.Path == "/" && request.Query["token"] is [{ } token] && Admits(token))
        {
            context.Response.Cookies.Append(name, _cookie, new CookieOptions { HttpOnly = true, SameSite = SameSiteMode.Strict });
            (context.Response.StatusCode, context.Response.Headers.Location) = (StatusCodes.Status303SeeOther, "/");
            return Task.CompletedTask;
        }

        return Matches(request.Cookies[name], _cookie)
            ? next(context)
            : RefuseAsync(context, StatusCodes.Status401Unauthorized, "Open the link that 'satchel ui' printed. Each launch has its own.");
    }

    private static void Protect(IHeaderDictionary headers, string socket)
    {
        headers.ContentSecurityPolicy =
            $"default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'{socket}; "
            + "base-uri 'self'; form-action 'none'; frame-ancestors 'none'";
        headers.XFrameOptions = "DENY";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Opener-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
    }

    private static Task RefuseAsync(HttpContext context, int status, string reason)
    {
        (context.Response.StatusCode, context.Response.ContentType) = (status, "text/plain; charset=utf-8");
        return context.Response.WriteAsync(reason + "\n");
    }

    private static string NewToken() => RandomNumberGenerator.GetHexString(48, lowercase: true);

    private static bool Matches(string? given, string? wanted) =>
        given is not null
        && wanted is not null
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(wanted));

    private bool Admits(string token) =>
        Matches(token, Token) || (Matches(token, _ticket) && Interlocked.Exchange(ref _ticket, null) is not null);
}
