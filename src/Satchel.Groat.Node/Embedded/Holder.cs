using System.Text;

namespace Satchel.Groat.Node;

/// <summary>A node that keeps a data folder's chain locked, and names its API in the file <c>api</c> there.</summary>
internal static class Holder
{
    public static string ApiPath(string dataFolder) => Path.Combine(dataFolder, "api");

    /// <summary>Null if nothing holds the chain, or its holder is on the way out.</summary>
    public static async Task<HttpGateway?> ConnectAsync(Connection connection, CancellationToken cancellation)
    {
        var path = ApiPath(connection.DataFolder);
        if (!File.Exists(path))
        {
            return null;
        }

        using (var free = FileLock.TryAcquire(StoreLease.LockPath(connection.DataFolder)))
        {
            if (free is not null)
            {
                Forget(connection.DataFolder);
                return null;
            }
        }

        try
        {
            var url = Encoding.UTF8.GetString(InputFile.Read(path, Endpoint.MaxLength, "The node's address"));
            return await HttpGateway.OpenAsync(Endpoint.Parse(url), connection.Timeout, cancellation);
        }
        catch (SatchelException error) when (error.Code == "unreachable" || !File.Exists(path))
        {
            return null;
        }
    }

    /// <summary>For whoever has the lock: removes what a killed node left, whose port another may have by now.</summary>
    public static void Forget(string dataFolder)
    {
        try
        {
            File.Delete(ApiPath(dataFolder));
        }
        catch (Exception error) when (PrivateFile.IsTrouble(error))
        {
            throw PrivateFile.Trouble($"remove '{ApiPath(dataFolder)}'", error);
        }
    }
}
