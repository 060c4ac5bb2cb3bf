using System.Collections.Concurrent;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json.Nodes;

namespace Satchel.Testing;

/// <summary>Electrum's protocol on a loopback port, in front of a real node. Each answer reflects the node at that moment.</summary>
public sealed class ElectrumFront : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<TcpClient, bool> _clients = [];
    private readonly SemaphoreSlim _turn = new(1);
    private readonly ElectrumMethods _methods;

    public ElectrumFront(Litecoind node, ElectrumSoftware software = ElectrumSoftware.ElectrumX)
    {
        _methods = new ElectrumMethods(node, software);
        _listener.Start();
        Port = ((IPEndPoint)_listener.LocalEndpoint).Port;
        _ = Task.Run(AcceptAsync);
    }

    public int Port { get; }

    public string Url => $"electrum+{(Certificate is null ? "tcp" : "ssl")}://127.0.0.1:{Port}";

    /// <summary>With one, new connections speak TLS.</summary>
    public X509Certificate2? Certificate { get; set; }

    /// <summary>Of <see cref="Certificate"/>.</summary>
    public string Fingerprint => Convert.ToHexStringLower(SHA256.HashData(Certificate!.RawData));

    /// <summary>A longer batch gets Fulcrum's error, whose default this is.</summary>
    public int MaxBatch { get; set; } = 345;

    /// <summary>In coins per 1,000 bytes. A regtest node has none.</summary>
    public double FeeEstimate
    {
        get => _methods.FeeEstimate;
        set => _methods.FeeEstimate = value;
    }

    /// <summary>Given each call and its response, which it may change.</summary>
    public Action<JsonNode, JsonObject>? Rewrite { get; set; }

    /// <summary>The methods of each line received.</summary>
    public ConcurrentQueue<string[]> Lines { get; } = [];

    public static X509Certificate2 SelfSigned()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=electrum.test", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
    }

    /// <summary>Closes every open connection.</summary>
    public void HangUp() => _clients.Keys.ToList().ForEach(client => client.Dispose());

    public void Dispose()
    {
        _listener.Dispose();
        HangUp();
    }

    private static bool IsHangUp(Exception error) =>
        error is IOException or SocketException or InvalidOperationException or AuthenticationException or HttpRequestException;

    private async Task AcceptAsync()
    {
        try
        {
            while (true)
            {
                _ = ServeAsync(await _listener.AcceptTcpClientAsync());
            }
        }
        catch (Exception error) when (IsHangUp(error))
        {
            // It was disposed.
        }
    }

    private async Task ServeAsync(TcpClient client)
    {
        _clients[client] = client.NoDelay = true;
        try
        {
            await using Stream stream = Certificate is null ? client.GetStream() : new SslStream(client.GetStream());
            if (stream is SslStream secure)
            {
                await secure.AuthenticateAsServerAsync(Certificate!);
            }

            using var reader = new StreamReader(stream);
            var session = new ElectrumMethods.Session();
            while (await reader.ReadLineAsync() is ['{' or '[', ..] line)
            {
                await stream.WriteAsync(Encoding.UTF8.GetBytes(await AnswerAsync(JsonNode.Parse(line)!, session)));
            }
        }
        catch (Exception error) when (IsHangUp(error))
        {
            // The client or the node has gone.
        }
        finally
        {
            _clients.TryRemove(client, out _);
            client.Dispose();
        }
    }

    private async Task<string> AnswerAsync(JsonNode message, ElectrumMethods.Session session)
    {
        List<JsonNode> calls = message is JsonArray batch ? [.. batch.OfType<JsonNode>()] : [message];
        Lines.Enqueue([.. calls.Select(call => (string)call["method"]!)]);
        if (message is JsonArray && calls.Count > MaxBatch)
        {
            return """{"jsonrpc":"2.0","id":null,"error":{"code":4,"message":"Batch limit exceeded"}}""" + "\n";
        }

        await _turn.WaitAsync();
        try
        {
            var notification = await _methods.RefreshAsync(session);
            List<JsonNode> responses = [];
            foreach (var call in calls)
            {
                var response = await _methods.AnswerAsync(call, session);
                Rewrite?.Invoke(call, response);

                // JSON-RPC lets the answers to a batch come in any order.
                responses.Insert(0, response);
            }

            var answer = message is JsonArray ? new JsonArray([.. responses]) : responses[0];
            return string.Concat(new[] { notification, answer }.OfType<JsonNode>().Select(line => line.ToJsonString() + "\n"));
        }
        finally
        {
            _turn.Release();
        }
    }
}
