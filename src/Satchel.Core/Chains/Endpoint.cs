using System.Text;

namespace Satchel.Core;

/// <summary>A node's URL. It prints as scheme, host and port only: providers put API keys in the user part, path and query alike.</summary>
public sealed class Endpoint
{
    internal const int MaxLength = 2048;

    private readonly string[] _private;

    private Endpoint(Uri uri, string? flavour)
    {
        Flavour = flavour;
        Uri = new UriBuilder(uri) { UserName = "", Password = "" }.Uri;
        BasicCredentials =
            uri.UserInfo.Length == 0
                ? null
                : Convert.ToBase64String(
                    Encoding.UTF8.GetBytes(Uri.UnescapeDataString(uri.UserInfo) + (uri.UserInfo.Contains(':') ? "" : ":"))
                );
        _private =
        [
            .. (uri.UserInfo + "/" + uri.PathAndQuery).Split(['/', '?', '&', '=', ':']).Where(part => part.Length >= 6),
            uri.UserInfo.Contains(':') ? uri.UserInfo : "",
            BasicCredentials ?? "",
        ];
    }

    /// <summary>The word before a plus sign in the scheme, such as <c>esplora</c> in <c>esplora+https://</c>.</summary>
    internal string? Flavour { get; }

    /// <summary>The URL without user and password. Its path may still be a secret.</summary>
    internal Uri Uri { get; }

    internal string? BasicCredentials { get; }

    internal bool IsWebSocket => Uri.Scheme is "ws" or "wss";

    /// <summary>Whether it is a bare socket, with TLS (<c>ssl</c>) or without (<c>tcp</c>), on which an Electrum server listens.</summary>
    internal bool IsElectrum => Uri.Scheme is "ssl" or "tcp";

    /// <summary>The SHA-256 of the only certificate to accept, in lower-case hex. It is no part of <see cref="Uri"/>.</summary>
    internal string? Fingerprint { get; private init; }

    public static Endpoint Parse(string url)
    {
        url = url.Trim();
        if (url.StartsWith("electrum+", StringComparison.OrdinalIgnoreCase))
        {
            return ParseElectrum(url);
        }

        var scheme = url.IndexOf("://", StringComparison.Ordinal);
        var plus = scheme < 0 ? -1 : url.IndexOf('+', 0, scheme);
        return
            url.Length <= MaxLength
            && scheme > 0
            && Uri.TryCreate(url[(plus + 1)..], UriKind.Absolute, out var uri)
            && uri.Scheme is "http" or "https" or "ws" or "wss"
            && !IsCutPassword(url, uri)
            ? new Endpoint(uri, plus < 0 ? null : url[..plus].ToLowerInvariant())
            : throw SatchelException.BadInput(
                "bad-url",
                $"The URL must start with http://, https://, ws://, wss:// or electrum+ssl://, name a host, and have at most "
                    + $"{MaxLength} characters. In a password, write @ as %40, / as %2F and # as %23."
            );
    }

    /// <summary>The URL with more added to its path. Its own query, which may be an API key, stays.</summary>
    internal Uri Below(string path) =>
        path.Length == 0
            ? Uri
            : new(
                Uri.GetLeftPart(UriPartial.Path).TrimEnd('/')
                    + path
                    + (path.Contains('?') && Uri.Query.Length > 0 ? "&" + Uri.Query[1..] : Uri.Query)
            );

    /// <summary>Removes this URL's credentials from text that a server sent, since some repeat them in errors.</summary>
    internal string Scrub(string text) =>
        _private
            .Where(part => part.Length > 0)
            .SelectMany(part => new[] { part, Uri.UnescapeDataString(part) })
            .OrderByDescending(part => part.Length)
            .Aggregate(text, (clean, part) => clean.Replace(part, "…"));

    public override string ToString() =>
        $"{(Flavour is null ? "" : Flavour + "+")}{Uri.Scheme}://{Uri.Authority}{(Uri.PathAndQuery == "/" ? "" : "/…")}";

    private static Endpoint ParseElectrum(string url)
    {
        const string Key = "?fingerprint=";
        if (
            url.Length > MaxLength
            || !Uri.TryCreate(url[(url.IndexOf('+') + 1)..], UriKind.Absolute, out var uri)
            || uri is not { Scheme: "ssl" or "tcp", Port: > 0, UserInfo: "", AbsolutePath: "/", Fragment: "" }
            || uri.HostNameType is not (UriHostNameType.Dns or UriHostNameType.IPv4 or UriHostNameType.IPv6)
        )
        {
            throw SatchelException.BadInput(
                "bad-url",
                "Give an Electrum server as electrum+ssl://HOST:PORT, or without encryption as electrum+tcp://HOST:PORT. "
                    + "The usual ports are 50002 and 50001."
            );
        }

        // OpenSSL prints a fingerprint in capitals, with colons.
        var digits = uri.Query.StartsWith(Key, StringComparison.Ordinal) ? uri.Query[Key.Length..].Replace(":", "") : "";
        if (uri.Query.Length > 0 && (uri.Scheme != "ssl" || digits.Length != 64 || !digits.All(char.IsAsciiHexDigit)))
        {
            throw SatchelException.BadInput(
                "bad-url",
                $"Only {Key} and the 64 hex digits of a certificate's SHA-256 may follow the port, and only with electrum+ssl://."
            );
        }

        return new Endpoint(new Uri(uri.GetLeftPart(UriPartial.Path)), "electrum")
        {
            Fingerprint = digits.Length > 0 ? digits.ToLowerInvariant() : null,
        };
    }

    /// <summary>In <c>http://me:12/34@host</c> the user would be taken for the host, be printed, and be sent the rest of the password.</summary>
    private static bool IsCutPassword(string url, Uri uri) => url.AsSpan().Count('@') > (uri.UserInfo.Length == 0 ? 0 : 1);
}
