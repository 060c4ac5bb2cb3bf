using System.Buffers;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Satchel.Bitcoin;

/// <summary>One connection to an Electrum server, on which each message is a line.</summary>
internal sealed class ElectrumSocket(Endpoint endpoint, Stream stream) : IDisposable
{
    private readonly byte[] _buffer = new byte[16_384];
    private Memory<byte> _unread;

    public static async Task<ElectrumSocket> OpenAsync(Connection connection, CancellationToken cancellation)
    {
        var (endpoint, pin) = (connection.RequireEndpoint(), new CertificatePin(connection));
        while (true)
        {
            var expected = endpoint.Uri.Scheme == "ssl" ? pin.Expected() : null;
            var (stream, shown) = await Transport.GuardAsync(
                endpoint,
                connection.Timeout,
                limit => DialAsync(endpoint, expected, limit),
                cancellation
            );
            if (stream is not null)
            {
                return new ElectrumSocket(endpoint, stream);
            }

            // The user is asked between two connections, so that neither side's time limit runs meanwhile.
            pin.PinOrRefuse(shown!);
        }
    }

    public async Task WriteLineAsync(byte[] message, CancellationToken cancellation) =>
        await stream.WriteAsync((byte[])[.. message, (byte)'\n'], cancellation);

    public async Task<ReadOnlyMemory<byte>> ReadLineAsync(CancellationToken cancellation)
    {
        var line = new ArrayBufferWriter<byte>();
        while (true)
        {
            if (_unread.IsEmpty)
            {
                _unread = _buffer.AsMemory(0, await stream.ReadAtLeastAsync(_buffer, 1, throwOnEndOfStream: true, cancellation));
            }

            var end = _unread.Span.IndexOf((byte)'\n');
            var part = end < 0 ? _unread : _unread[..end];
            if (line.WrittenCount + part.Length > Transport.MaxReplyBytes)
            {
                throw Transport.TooLarge(endpoint);
            }

            line.Write(part.Span);
            _unread = end < 0 ? default : _unread[(end + 1)..];
            if (end >= 0)
            {
                return line.WrittenMemory;
            }
        }
    }

    public void Dispose() => stream.Dispose();

    /// <summary>The stream, or else the fingerprint of the certificate that was turned down.</summary>
    private static async Task<(Stream?, string?)> DialAsync(Endpoint endpoint, string? expected, CancellationToken cancellation)
    {
        Stream plain;
        try
        {
            plain = await Dialing.ConnectAsync(endpoint.Uri, cancellation);
        }
        catch (SocketException error)
        {
            throw new EndpointException("unreachable", $"Cannot reach {endpoint} ({error.Message}). Is the server running? Check --url.");
        }

        return endpoint.Uri.Scheme == "ssl" ? await SecureAsync(plain, endpoint, expected, cancellation) : (plain, null);
    }

    private static async Task<(Stream?, string?)> SecureAsync(
        Stream plain,
        Endpoint endpoint,
        string? expected,
        CancellationToken cancellation
    )
    {
        string? refused = null;
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = endpoint.Uri.IdnHost,
            AllowTlsResume = false,

            // A download would go to wherever the certificate says, and past the proxy.
            CertificateChainPolicy = new() { DisableCertificateDownloads = true, RevocationMode = X509RevocationMode.NoCheck },
            RemoteCertificateValidationCallback = (_, certificate, _, errors) =>
            {
                var shown = certificate is null ? null : Hex.Encode(certificate.GetCertHash(HashAlgorithmName.SHA256));
                var isGood = expected is null ? errors == SslPolicyErrors.None : shown == expected;
                refused = isGood ? null : shown;
                return isGood;
            },
        };
        var secure = new SslStream(plain);
        try
        {
            await secure.AuthenticateAsClientAsync(options, cancellation);
            return (secure, null);
        }
        catch (Exception error)
        {
            await secure.DisposeAsync();
            if (error is not (AuthenticationException or IOException))
            {
                throw;
            }

            return refused is not null
                ? (null, refused)
                : throw new EndpointException(
                    "unreachable",
                    $"No secure connection to {endpoint} could be made. If that port does not speak TLS, use electrum+tcp://."
                );
        }
    }
}
