using Satchel.Markets;
using Satchel.Wallet;

namespace Satchel.Cli;

/// <summary>Opens an exchange as <c>--url</c>, <c>--timeout</c> and SATCHEL_OFFLINE say.</summary>
internal static class PriceSource
{
    public static Exchange Open(Invocation run, string name)
    {
        var endpoint = run.Get(run.Common.Url) is { } url ? UrlTemplate.Fill(url, Variable) : Exchanges.DefaultEndpoint(name);
        return run.IsOffline && !endpoint.Uri.IsLoopback
            ? throw new EndpointException(
                "offline",
                $"SATCHEL_OFFLINE is set, so {endpoint} is not contacted. Unset it, or give a local --url."
            )
            : Exchanges.Open(name, endpoint, run.Timeout ?? TimeSpan.FromSeconds(30));

        string? Variable(string variable) =>
            run.Terminal.Variable(variable)
            ?? (run.Get(run.Common.EnvFile) is { } path ? EnvFile.Read(path).GetValueOrDefault(variable) : null);
    }
}
