using System.Security.Cryptography;
using System.Text.Json;

namespace Satchel.Testing;

/// <summary>A compiled contract: its ABI as JSON text, its creation and runtime code as 0x hex, and all that solc wrote for it.</summary>
public sealed record Compiled(string Abi, string Bytecode, string Runtime, JsonElement Json);

/// <summary>Compiles <c>tests/contracts/*.sol</c> with solc, once for each state of the sources.</summary>
public static class Solidity
{
    private static readonly Lazy<Task<JsonElement>> Output = new(() => Task.Run(CompileAsync));

    /// <summary>solc's standard JSON output for all the files.</summary>
    public static Task<JsonElement> OutputAsync() => Output.Value;

    public static async Task<Compiled> ContractAsync(string name)
    {
        var json = Assert
            .Single(
                (await OutputAsync()).GetProperty("contracts").EnumerateObject().SelectMany(file => file.Value.EnumerateObject()),
                contract => contract.Name == name
            )
            .Value;
        return new Compiled(json.GetProperty("abi").GetRawText(), Code("bytecode"), Code("deployedBytecode"), json);

        string Code(string kind) => "0x" + json.GetProperty("evm").GetProperty(kind).Text("object");
    }

    private static async Task<JsonElement> CompileAsync()
    {
        // Even when the result is cached, so that a quick run is the same in every checkout.
        TestRun.NeedsProcess();
        var sources = Directory
            .GetFiles(Path.Combine(TestRun.RepositoryRoot, "tests", "contracts"), "*.sol")
            .Order(StringComparer.Ordinal)
            .ToDictionary(path => Path.GetFileName(path), File.ReadAllText);
        string[] tools = [Path.Combine(Peers.Folder, "package.json"), Path.Combine(Peers.Folder, "oracles", "solc.js")];
        var hash = SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(new { sources, tools = tools.Select(File.ReadAllText) }));
        var folder = Directory.CreateDirectory(Path.Combine(TestRun.RepositoryRoot, "artifacts", "solidity")).FullName;
        var cached = Path.Combine(folder, Convert.ToHexStringLower(hash) + ".json");

        // Test projects run as processes side by side: one compiles, and the others wait for its result.
        using var turn = await FileLock.AcquireAsync(Path.Combine(folder, "lock"), "the compiled contracts", null, CancellationToken.None);
        if (!File.Exists(cached))
        {
            var output = await Peers.OracleAsync("solc", sources);
            var errors = (output.TryGetProperty("errors", out _) ? output.Items("errors") : []).FindAll(error =>
                error.Text("severity") == "error"
            );
            Assert.True(errors.Count == 0, string.Join('\n', errors.Select(error => error.Text("formattedMessage"))));
            await File.WriteAllTextAsync(cached + ".new", output.GetRawText());
            File.Move(cached + ".new", cached);
        }

        return JsonElement.Parse(await File.ReadAllBytesAsync(cached));
    }
}
