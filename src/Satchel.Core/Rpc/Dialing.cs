using System.Net.Sockets;
using System.Text;

namespace Satchel.Core;

/// <summary>
/// Opens every connection to a node or a service. With a SOCKS5 proxy in <c>ALL_PROXY</c>, all but this machine are reached through it, and
/// it looks up their names: so Tor's <c>.onion</c> works, and no name goes to the local resolver.
/// </summary>
internal static class Dialing
{
    private const int UsualSocksPort = 1080;

    /// <summary>A handler that follows no redirect, which would carry an API key's headers to another host.</summary>
    public static SocketsHttpHandler HttpHandler(Endpoint endpoint)
    {
        if (endpoint.IsElectrum)
        {
            throw SatchelException.BadInput(
                "bad-url",
                "An Electrum server serves only Bitcoin's networks. Give an http:// or https:// URL."
            );
        }

        var isSocks = ProxyFor(endpoint.Uri, Environment.GetEnvironmentVariable) is not null;
        return new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = !endpoint.Uri.IsLoopback && !isSocks,
            ConnectCallback = isSocks ? async (_, cancellation) => await ConnectAsync(endpoint.Uri, cancellation) : null,
        };
    }

    /// <summary>Throws a <see cref="SocketException"/>, or an <see cref="EndpointException"/> that names the proxy's trouble.</summary>
    public static async Task<Stream> ConnectAsync(Uri target, CancellationToken cancellation)
    {
        var proxy = ProxyFor(target, Environment.GetEnvironmentVariable);
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            var first = proxy ?? target;
            await socket.ConnectAsync(first.IdnHost, first.Port < 0 ? UsualSocksPort : first.Port, cancellation);
            var stream = new NetworkStream(socket, ownsSocket: true);
            await (proxy is null ? Task.CompletedTask : TunnelAsync(stream, proxy, target, cancellation));
            return stream;
        }
        catch (Exception error)
        {
            socket.Dispose();
            if (proxy is not null && error is SocketException or IOException)
            {
                throw Refused(error is SocketException ? "cannot be reached" : "hung up");
            }

            throw;
        }
    }

    /// <summary>Null where the connection is direct, or is left to the platform's HTTP proxy.</summary>
    internal static Uri? ProxyFor(Uri target, Func<string, string?> variable)
    {
        if (target.IsLoopback || Read("ALL_PROXY") is not { } text || !text.StartsWith("socks", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        var exempt = (Read("NO_PROXY") ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (exempt.Any(name => name == "*" || $".{target.IdnHost}".EndsWith($".{name.TrimStart('.')}", StringComparison.OrdinalIgnoreCase)))
        {
            return null;
        }

        // Going on without it would show the user's address to whoever the proxy was meant to hide it from.
        return Uri.TryCreate(text, UriKind.Absolute, out var proxy) && proxy.Scheme is "socks5" or "socks5h" && proxy.Host.Length > 0
            ? proxy
            : throw SatchelException.BadInput(
                "bad-proxy",
                "ALL_PROXY names a SOCKS proxy, but not as socks5://HOST:PORT. Nothing was contacted."
            );

        string? Read(string name) =>
            new[] { variable(name), variable(name.ToLowerInvariant()) }.FirstOrDefault(value => !string.IsNullOrWhiteSpace(value))?.Trim();
    }

    /// <summary>RFC 1928, with RFC 1929's password. Tor keeps the connections of different user names on different circuits.</summary>
    internal static async Task TunnelAsync(Stream stream, Uri proxy, Uri target, CancellationToken cancellation)
    {
        const byte Version = 5,
            NoPassword = 0,
            Password = 2,
            Connect = 1,
            ByName = 3;
        var method = proxy.UserInfo.Length > 0 ? Password : NoPassword;
        if (await AskAsync([Version, 1, method], 2) is not [Version, var chosen] || chosen != method)
        {
            throw Refused(method == NoPassword ? "wants a password, or is no SOCKS5 proxy" : "takes no password, or is no SOCKS5 proxy");
        }

        var credentials = proxy.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToList();
        if (
            method == Password
            && await AskAsync([1, .. Counted(credentials[0]), .. Counted(credentials.ElementAtOrDefault(1) ?? "")], 2) is not [_, 0]
        )
        {
            throw Refused("refuses the user name or password");
        }

        var reply = await AskAsync(
            [Version, Connect, 0, ByName, .. Counted(target.IdnHost), (byte)(target.Port >> 8), (byte)target.Port],
            5
        );
        if (reply is not [Version, 0, _, 1 or ByName or 4, _])
        {
            throw Refused($"could not connect to {target.Authority} (SOCKS reply {reply[1]})");
        }

        // The rest is the address and port that the proxy bound, of which one byte is read.
        await AskAsync(
            [],
            reply[3] switch
            {
                1 => 3,
                4 => 15,
                _ => reply[4],
            } + 2
        );

        async Task<byte[]> AskAsync(byte[] request, int length)
        {
            var answer = new byte[length];
            await stream.WriteAsync(request, cancellation);
            await stream.ReadExactlyAsync(answer, cancellation);
            return answer;
        }
    }

    private static byte[] Counted(string text) =>
        Encoding.UTF8.GetBytes(text) is { Length: <= byte.MaxValue } bytes
            ? [(byte)bytes.Length, .. bytes]
            : throw Refused("cannot take a name or password of more than 255 bytes");

    private static EndpointException Refused(string what) => new("unreachable", $"The proxy in ALL_PROXY {what}.");
}
