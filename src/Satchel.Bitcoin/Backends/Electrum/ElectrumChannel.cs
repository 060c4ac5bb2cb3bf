using System.Text;
using System.Text.Json.Nodes;

namespace Satchel.Bitcoin;

/// <summary>JSON-RPC with an Electrum server, one exchange at a time. The connection is opened on demand, and again after any fault.</summary>
internal sealed class ElectrumChannel(Connection connection) : IDisposable
{
    public const int MaxBatch = 50;

    private readonly Endpoint _endpoint = connection.RequireEndpoint();
    private readonly SemaphoreSlim _turn = new(1);
    private ElectrumSocket? _socket;
    private long _nextId;
    private int _batchSize = MaxBatch;

    /// <summary>What the server called itself, and the version of the protocol that it chose, when last connected to.</summary>
    public (string Software, string Protocol) Version { get; private set; } = ("", "");

    /// <summary>A call that changes nothing, and so is repeated after a passing fault.</summary>
    public async Task<BatchAnswer> AskAsync(string method, JsonNode?[] parameters, CancellationToken cancellation) =>
        (await Transport.RetryAsync(() => ExchangeAsync(method, [parameters], cancellation), changesNothing: true, cancellation))[0];

    public async Task<BatchAnswer> AskOnceAsync(string method, JsonNode?[] parameters, CancellationToken cancellation) =>
        (await ExchangeAsync(method, [parameters], cancellation))[0];

    /// <summary>Calls a method that changes nothing with each argument, in batches as large as the server takes.</summary>
    public async Task<List<BatchAnswer>> AskEachAsync(string method, IReadOnlyList<JsonNode> arguments, CancellationToken cancellation)
    {
        List<BatchAnswer> answers = [];
        while (answers.Count < arguments.Count)
        {
            var calls = arguments.Skip(answers.Count).Take(_batchSize).Select(argument => new JsonNode?[] { argument }).ToList();
            try
            {
                answers.AddRange(
                    calls is [var only] ? [await AskAsync(method, only, cancellation)] : await ExchangeAsync(method, calls, cancellation)
                );
            }
            catch (EndpointException error) when (calls.Count > 1 && error.Code is not ("unreachable" or "timeout"))
            {
                // A batch is turned down by an error for all of it, by one for each answer past a size, or by hanging up. If the
                // trouble is another, a single call will show it.
                _batchSize = Math.Max(1, Math.Min(_batchSize, calls.Count) / 4);
            }
        }

        return answers;
    }

    public void Dispose()
    {
        _socket?.Dispose();
        _turn.Dispose();
    }

    private async Task<BatchAnswer[]> ExchangeAsync(string method, List<JsonNode?[]> calls, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            if (_socket is null)
            {
                _socket = await ElectrumSocket.OpenAsync(connection, cancellation);
                await NegotiateAsync(cancellation);
            }

            return await SendAsync(method, calls, cancellation);
        }
        catch
        {
            _socket?.Dispose();
            _socket = null;
            throw;
        }
        finally
        {
            _turn.Release();
        }
    }

    // This must be a connection's first message. 1.7 drops the methods that take a script's hash.
    private async Task NegotiateAsync(CancellationToken cancellation)
    {
        try
        {
            var answers = await SendAsync(
                "server.version",
                [
                    ["satchel", new JsonArray("1.4", "1.6")],
                ],
                cancellation
            );
            Version = answers[0].Error is { } error
                ? throw new EndpointException(
                    "node-error",
                    $"{_endpoint} will not speak versions 1.4 to 1.6 of Electrum's protocol ({SafeText.Clip(error.Reason)}). Use another server."
                )
                : ElectrumReplies.VersionOf(answers[0].Value);
        }
        catch (EndpointException error) when (error.Code == "connection-lost" && _endpoint.Uri.Scheme == "tcp")
        {
            throw new EndpointException(error.Code, $"{error.Message} If that port speaks TLS, use electrum+ssl://.");
        }
    }

    private Task<BatchAnswer[]> SendAsync(string method, List<JsonNode?[]> calls, CancellationToken cancellation)
    {
        var firstId = _nextId;
        var requests = calls.ConvertAll(parameters => new JsonObject
        {
            ["jsonrpc"] = "2.0",
            ["id"] = _nextId++,
            ["method"] = method,
            ["params"] = new JsonArray([.. parameters.Select(parameter => parameter?.DeepClone())]),
        });
        JsonNode message = requests is [var only] ? only : new JsonArray([.. requests]);
        return Transport.GuardAsync(
            _endpoint,
            connection.Timeout,
            async limit =>
            {
                await _socket!.WriteLineAsync(Encoding.UTF8.GetBytes(message.ToJsonString()), limit);
                while (true)
                {
                    if (ElectrumMessage.Read((await _socket.ReadLineAsync(limit)).Span, method, firstId, calls.Count) is { } answers)
                    {
                        return answers;
                    }
                }
            },
            cancellation
        );
    }
}
