using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;

namespace Satchel.Core.Tests;

public sealed class TransportTests
{
    private static readonly TimeSpan Long = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData("http")]
    [InlineData("ws")]
    public async Task ARedirectIsNotFollowed(string scheme)
    {
        using var elsewhere = new LocalServer(request => request.Result(1));
        using var server = new LocalServer(_ => new Response(307, """{"id":1,"result":1}""", $"Location: {elsewhere.Url}\r\n"));
        using var rpc = new RpcClient(Endpoint.Parse(server.Url.Replace("http", scheme)), Long);

        Assert.Contains("redirects", await RefusedAsync("bad-reply", () => rpc.CallAsync("m", [], Ct)));
        Assert.Empty(elsewhere.Requests);
    }

    [Fact]
    public async Task CredentialsThatAServerRepeatsAreRemoved()
    {
        using var server = new LocalServer(request => request.Error(1, $"{request.Headers["Authorization"]} is me:pw, at {request.Path}"));
        using var rpc = new RpcClient(Endpoint.Parse(server.Url.Replace("://", "://me:pw@") + "/abcdef?key=abcdef-ghi"), Long);

        Assert.EndsWith("Basic … is …, at /…?key=….", await RefusedAsync("node-error", () => rpc.CallAsync("m", [], Ct)));
    }

    [Theory]
    [InlineData("http://me:12/34@127.0.0.1")]
    [InlineData("http://me:12#34@127.0.0.1")]
    public void APasswordIsNeverTakenForAPort(string url) => Refused("bad-url", () => Endpoint.Parse(url));

    [Theory]
    [InlineData("/tip", "/api/tip?key=k")]
    [InlineData("/tip?a=1", "/api/tip?a=1&key=k")]
    public void AKeyInTheQueryGoesWithEveryPath(string path, string sent) =>
        Assert.Equal(sent, Endpoint.Parse("http://127.0.0.1/api/?key=k").Below(path).PathAndQuery);

    [Fact]
    public async Task ACompressedBombIsCutOff()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(new byte[Transport.MaxReplyBytes + 1]);
        }

        await RefusedAsync("reply-too-large", () =>
            GetAsync("Content-Encoding: gzip", Long, stream => stream.WriteAsync(packed.ToArray(), Ct).AsTask())
        );
        await RefusedAsync("connection-lost", () =>
            GetAsync("Content-Encoding: gzip", Long, stream => stream.WriteAsync("no gzip at all"u8.ToArray(), Ct).AsTask())
        );
    }

    [Fact]
    public async Task ABodyThatTricklesForEverIsCutOff() =>
        await RefusedAsync("timeout", () => GetAsync("Connection: close", TimeSpan.FromMilliseconds(200), async stream =>
            {
                using var drip = new PeriodicTimer(TimeSpan.FromMilliseconds(10));
                while (await drip.WaitForNextTickAsync(Ct))
                {
                    await stream.WriteAsync(" "u8.ToArray(), Ct);
                }
            }));

    [Fact]
    public async Task ASubmissionOnAUsedConnectionThatBreaksIsNotSentAgain()
    {
        using var server = new LocalServer(request => request.Method == "read" ? request.Result(1) : null);
        using var rpc = new RpcClient(Endpoint.Parse(server.Url), Long);
        await rpc.CallAsync("read", [], Ct);

        await RefusedAsync("connection-lost", () => rpc.CallOnceAsync("submit", [], Ct));

        Assert.Equal(2, server.Requests.Count);
    }

    [Theory]
    [InlineData(502, "", "doubt doubt")]
    [InlineData(413, "", "refused refused")]
    [InlineData(200, """[{"id":0,"result":1},{"id":0,"result":1}]""", "doubt doubt")]
    [InlineData(200, """[{"id":1,"error":{"code":429}},{"id":0,"result":1}]""", "doubt refused")]
    public async Task ARefusalProvesNothingAfterABatchThatMayHaveBeenCarriedOut(int status, string body, string outcomes)
    {
        using var server = new LocalServer(request =>
            JsonElement.Parse(request.Body).ValueKind == JsonValueKind.Array
                ? new Response(status, body)
                : request.Error(-32000, "txpool is full")
        );
        using var rpc = new RpcClient(Endpoint.Parse(server.Url), Long);

        var errors = await rpc.GatherAsync(
            [0, 1],
            item => Assert.ThrowsAnyAsync<SatchelException>(() => rpc.CallOnceAsync("submit", [item], Ct)),
            Ct
        );

        Assert.Equal(outcomes, string.Join(' ', errors.Select(error => error is EndpointException ? "doubt" : "refused")));
    }

    /// <summary>Asks a server that sends one header, and then a body that ends with the connection.</summary>
    private static async Task GetAsync(string header, TimeSpan timeout, Func<Stream, Task> writeBody)
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        _ = ServeAsync();
        using var http = new HttpChannel(Endpoint.Parse($"http://{listener.LocalEndpoint}"), timeout, compressed: true);
        await http.SendAsync("", null, Ct);

        async Task ServeAsync()
        {
            using var client = await listener.AcceptTcpClientAsync(Ct);
            using var reader = new StreamReader(client.GetStream());
            while (await reader.ReadLineAsync(Ct) is { Length: > 0 }) { }

            await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes($"HTTP/1.1 200 -\r\n{header}\r\n\r\n"), Ct);
            await writeBody(client.GetStream());
        }
    }
}
