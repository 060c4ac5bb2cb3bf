using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Satchel.Groat.Node;

/// <summary>A node's HTTP server. docs/groat-api.md describes its routes.</summary>
internal sealed class NodeApi : IAsyncDisposable
{
    private const int MaxConnections = 512;

    private readonly WebApplication _app;
    private readonly EventStream _events;

    private NodeApi(WebApplication app, EventStream events) => (_app, _events) = (app, events);

    /// <summary>Where this machine reaches it, with the real port.</summary>
    public Uri Url =>
        new Uri(_app.Urls.Single()) is var bound && bound.Host is "0.0.0.0" or "[::]"
            ? new UriBuilder(bound) { Host = IPAddress.Loopback.ToString() }.Uri
            : bound;

    public static async Task<NodeApi> StartAsync(
        FullNode node,
        PeerHost peers,
        MiningLoop miner,
        IPEndPoint listen,
        string token,
        CancellationToken cancellation
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(token);
        var app = Build(listen);
        var api = new NodeApi(app, new EventStream(node));
        app.Use(ApiErrors.GuardAsync);
        app.UseRouting();
        app.MapOpenApi("/{documentName}/openapi.json");
        StatusRoutes.Map(app, node, peers, miner);
        BlockRoutes.Map(app, node);
        PaymentRoutes.Map(app, node);
        AccountRoutes.Map(app, node);
        ControlRoutes.Map(app, peers, miner, token);
        api._events.Map(app);
        try
        {
            await app.StartAsync(cancellation);
            return api;
        }
        catch (Exception error)
        {
            await api.DisposeAsync();
            if (error is IOException or SocketException)
            {
                throw SatchelException.Failed(
                    "cannot-listen",
                    $"The API cannot listen on {listen} ({error.GetBaseException().Message}). Choose another with --api."
                );
            }

            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        _events.Dispose();
        await _app.StopAsync();
        await _app.DisposeAsync();
    }

    // The empty builder logs nothing, and reads no appsettings.json or environment variable that could open another port.
    private static WebApplication Build(IPEndPoint listen)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ApplicationName = "Groat", ContentRootPath = AppContext.BaseDirectory });
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(server =>
            {
                server.AddServerHeader = false;
                server.Limits.MaxConcurrentConnections = MaxConnections;
                server.Limits.MaxRequestBodySize = RequestBody.MaxBatchBytes;
                server.Listen(listen);
            });
        builder
            .Services.AddRoutingCore()
            .AddSingleton<IHostLifetime, Unattended>()
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2))
            .ConfigureHttpJsonOptions(json => json.SerializerOptions.TypeInfoResolver = ApiJson.Default)
            .ConfigureHttpJsonOptions(json => json.SerializerOptions.NumberHandling = default)
            .AddOpenApi();
        return builder.Build();
    }

    /// <summary>Leaves Ctrl+C and SIGTERM to the command, which stops the node's parts in order.</summary>
    private sealed class Unattended : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
