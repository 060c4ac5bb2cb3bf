using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Satchel.Wire;

/// <summary>Where a peer is, or where to listen. Two spellings of one name or address are equal.</summary>
/// <param name="Host">A name in lower case, or an IP address without brackets.</param>
/// <param name="Port">0 asks a listener for any free port.</param>
internal readonly record struct HostAndPort(string Host, int Port)
{
    private const int MaxLength = 260;

    /// <summary>Reads <c>HOST</c>, <c>HOST:PORT</c>, <c>[IPv6]</c>, <c>[IPv6]:PORT</c>, or a bare IPv6 address.</summary>
    public static HostAndPort Parse(string text, int defaultPort)
    {
        var host = text.Trim();
        if (host.Length > MaxLength || host.Contains('/'))
        {
            throw Bad(text, host.Contains("://") ? "it is a URL" : "it is too long, or has a slash");
        }

        var (port, colon) = (defaultPort, host.LastIndexOf(':'));
        if (colon > 0 && (host[colon - 1] == ']' || host.IndexOf(':') == colon))
        {
            var digits = host.AsSpan(colon + 1);
            port =
                !digits.ContainsAnyExceptInRange('0', '9') && ushort.TryParse(digits, CultureInfo.InvariantCulture, out var number)
                    ? number
                    : throw Bad(text, "the port must be a number up to 65535");
            host = host[..colon];
        }

        return new HostAndPort(Normalise(host) ?? throw Bad(text, "the host is neither a name nor an IP address"), port);
    }

    public static HostAndPort Of(IPEndPoint end) =>
        new((end.Address.IsIPv4MappedToIPv6 ? end.Address.MapToIPv4() : end.Address).ToString(), end.Port);

    public override string ToString() => Host.Contains(':') ? $"[{Host}]:{Port}" : $"{Host}:{Port}";

    private static string? Normalise(string host)
    {
        var inner = host is ['[', .. var bracketed, ']'] ? bracketed : host;
        if (inner.Contains(':'))
        {
            return !inner.Contains('[') && IPAddress.TryParse(inner, out var six) && six.AddressFamily == AddressFamily.InterNetworkV6
                ? Of(new IPEndPoint(six, 0)).Host
                : null;
        }

        // The system would read a lone port number as an address, and 010.0.0.1 as 8.0.0.1.
        if (IPAddress.TryParse(host, out var four) || !host.Any(char.IsAsciiLetter))
        {
            return four?.ToString() == host ? host : null;
        }

        return host.All(char.IsAscii) && Uri.CheckHostName(host) == UriHostNameType.Dns ? host.ToLowerInvariant() : null;
    }

    private static SatchelException Bad(string text, string why) =>
        SatchelException.BadInput(
            "bad-host",
            $"'{SafeText.Clip(text, 80)}' is not HOST:PORT: {why}. Write it like 192.168.1.20:7000 or [::1]:7000."
        );
}
