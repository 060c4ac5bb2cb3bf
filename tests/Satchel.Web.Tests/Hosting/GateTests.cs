using System.Net;
using System.Net.NetworkInformation;
using System.Net.WebSockets;

namespace Satchel.Web.Tests;

public sealed class GateTests : IAsyncLifetime
{
    private readonly TempFolder _files = new();
    private readonly HttpClient _http = new(
        new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = false,
        }
    );
    private Workbench _workbench = null!;

    private string Origin => _workbench.Url.GetLeftPart(UriPartial.Authority);

    public async ValueTask InitializeAsync() => _workbench = await StartAsync(0);

    public async ValueTask DisposeAsync()
    {
        _http.Dispose();
        await _workbench.DisposeAsync();
        _files.Dispose();
    }

    [Theory]
    [InlineData("GET", "/")]
    [InlineData("GET", "/explain")]
    [InlineData("GET", "/app.css")]
    [InlineData("GET", "/app.js")]
    [InlineData("GET", "/blazor.js")]
    [InlineData("POST", "/_blazor/negotiate?negotiateVersion=1")]
    public async Task NothingIsServedWithoutTheCookie(string method, string path)
    {
        var cookie = await EnterAsync(_workbench.Link);
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(method, path, ("Origin", Origin), ("Cookie", cookie)));
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(method, path, ("Origin", Origin)));
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(method, path, ("Origin", Origin), ("Cookie", cookie[..^1])));
    }

    [Fact]
    public async Task TheLinkIsExchangedForAStrictCookieAndLeavesTheAddressBar()
    {
        using var reply = await _http.GetAsync(_workbench.Link, Ct);
        var cookie = Assert.Single(reply.Headers.GetValues("Set-Cookie"));
        Assert.Equal((HttpStatusCode.SeeOther, "/"), (reply.StatusCode, reply.Headers.Location!.OriginalString));
        Assert.EndsWith("; path=/; samesite=strict; httponly", cookie, StringComparison.Ordinal);
        Assert.DoesNotContain(_workbench.Link.Split('=')[1], cookie, StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync("GET", "/?token="));
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync("GET", "/?token=" + new string('0', 48)));
    }

    [Fact]
    public async Task TheBrowsersTicketWorksOnce()
    {
        var ticket = _workbench.Ticket;
        await EnterAsync(ticket);
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync("GET", ticket));
    }

    [Fact]
    public async Task AnotherLaunchsLinkAndCookieAreRefused()
    {
        await using var other = await StartAsync(0);
        var cookie = (await EnterAsync(other.Link)).Split('=')[1];
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync("GET", "/" + new Uri(other.Link).Query));
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync("GET", "/", ("Cookie", $"satchel-{_workbench.Url.Port}={cookie}")));
    }

    [Fact]
    public async Task OtherHostsAndOriginsAreRefusedEvenWithTheCookie()
    {
        var (cookie, port) = (("Cookie", await EnterAsync(_workbench.Link)), _workbench.Url.Port);
        Assert.Equal(HttpStatusCode.OK, await StatusAsync("GET", "/", cookie, ("Host", $"localhost:{port}")));
        foreach (var host in new[] { $"rebound.example:{port}", $"127.0.0.1.example:{port}", $"127.0.0.1:{port - 1}", "localhost" })
        {
            Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync("GET", "/", cookie, ("Host", host)));
            Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync("GET", _workbench.Link, ("Host", host)));
            Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync("GET", "/", cookie, ("Origin", $"http://{host}")));
        }

        Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync("POST", "/_blazor/negotiate", cookie, ("Origin", "null")));
        Assert.Equal(HttpStatusCode.Forbidden, await StatusAsync("POST", "/_blazor/negotiate", cookie));
    }

    [Fact]
    public async Task TheLiveConnectionNeedsTheCookieAndItsOwnOrigin()
    {
        var cookie = await EnterAsync(_workbench.Link);
        Assert.Equal(HttpStatusCode.SwitchingProtocols, await UpgradeAsync(cookie, Origin));
        Assert.Equal(HttpStatusCode.Unauthorized, await UpgradeAsync(null, Origin));
        Assert.Equal(HttpStatusCode.Forbidden, await UpgradeAsync(cookie, "http://127.0.0.1:1"));
        Assert.Equal(HttpStatusCode.Forbidden, await UpgradeAsync(cookie, null));
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/app.js")]
    [InlineData("/no-such-page")]
    public async Task EveryReplyForbidsFramingCachingAndOutsideResources(string path)
    {
        using var reply = await SendAsync("GET", path, ("Cookie", await EnterAsync(_workbench.Link)));
        var policy = Assert.Single(reply.Headers.GetValues("Content-Security-Policy")).Split("; ").Select(rule => rule.Split(' ')).ToList();
        Assert.Contains(["default-src", "'none'"], policy);
        Assert.Contains(["frame-ancestors", "'none'"], policy);
        Assert.All(policy.SelectMany(rule => rule[1..]), source =>
            Assert.True(source is "'none'" or "'self'" || source == $"ws://{_workbench.Url.Authority}", source)
        );
        Assert.Equal(["DENY"], reply.Headers.GetValues("X-Frame-Options"));
        Assert.True(reply.Headers.CacheControl!.NoStore);
    }

    [Fact]
    public async Task ItListensOnLoopbackAloneAndRefusesATakenPort()
    {
        var port = _workbench.Url.Port;
        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(listener => listener.Port == port);
        Assert.Equal([IPAddress.Loopback], listeners.Select(listener => listener.Address));
        Assert.Contains("--port", await RefusedAsync("cannot-listen", () => StartAsync(port)), StringComparison.Ordinal);
    }

    private Task<Workbench> StartAsync(int port) =>
        Workbench.StartAsync(new(new Surroundings(new Home(_files.Path), _ => null) { IsOffline = true }) { Port = port }, Ct);

    private async Task<string> EnterAsync(string link)
    {
        using var reply = await _http.GetAsync(link, Ct);
        return reply.Headers.GetValues("Set-Cookie").Single().Split(';')[0];
    }

    private async Task<HttpResponseMessage> SendAsync(string method, string path, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), new Uri(_workbench.Url, path));
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        return await _http.SendAsync(request, Ct);
    }

    private async Task<HttpStatusCode> StatusAsync(string method, string path, params (string Name, string Value)[] headers)
    {
        using var reply = await SendAsync(method, path, headers);
        return reply.StatusCode;
    }

    private async Task<HttpStatusCode> UpgradeAsync(string? cookie, string? origin)
    {
        using var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true, Proxy = null } };
        socket.Options.SetRequestHeader("Cookie", cookie);
        socket.Options.SetRequestHeader("Origin", origin);
        await socket
            .ConnectAsync(new Uri($"ws://{_workbench.Url.Authority}/_blazor"), Ct)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return socket.HttpStatusCode;
    }
}
