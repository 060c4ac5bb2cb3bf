using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Satchel.Bitcoin;

/// <summary>Which certificate an Electrum server must show: the one that its URL names, or else the one that the user agreed to.</summary>
internal sealed class CertificatePin(Connection connection)
{
    private const int Version = 1;
    private const int MaxBytes = 4096;

    private readonly Endpoint _endpoint = connection.RequireEndpoint();

    private string Server => $"{_endpoint.Uri.IdnHost.ToLowerInvariant()}:{_endpoint.Uri.Port}";

    private string FilePath =>
        Path.Combine(connection.DataFolder, "electrum", Hex.Encode(SHA256.HashData(Encoding.UTF8.GetBytes(Server)).AsSpan(0, 12)) + ".pin");

    /// <summary>The fingerprint in lower-case hex; null if none is pinned, so that the system's trust decides.</summary>
    public string? Expected() =>
        _endpoint.Fingerprint
        ?? (File.Exists(FilePath) ? Parse(InputFile.Read(FilePath, MaxBytes, "The pinned certificate"), FilePath) : null);

    /// <summary>Pins a certificate that was just turned down, if it is the server's first and the user agrees. Otherwise it throws.</summary>
    public void PinOrRefuse(string shown)
    {
        var url = $"'{_endpoint}?fingerprint={shown}'";
        var expected = Expected();
        if (expected is not null && expected != shown)
        {
            throw SatchelException.Failed(
                "certificate-changed",
                $"{_endpoint} shows a certificate with the SHA-256 fingerprint {shown}, but {expected} is pinned. Someone may be "
                    + $"posing as the server, so it was told nothing. If you know that its certificate was replaced, use the URL {url}"
                    + (_endpoint.Fingerprint is null ? $", or delete '{FilePath}' to be asked again." : ".")
            );
        }

        if (expected is null && connection.AsksToPin?.Invoke(_endpoint, shown) != true)
        {
            throw SatchelException.Failed(
                "untrusted-certificate",
                $"{_endpoint} shows a certificate that this system does not trust, so it was told nothing. Its SHA-256 fingerprint is "
                    + $"{shown}. If that is the server's own, use the URL {url}, which 'satchel network set' can save."
            );
        }

        var pin = new JsonObject
        {
            ["version"] = Version,
            ["server"] = Server,
            ["sha256"] = shown,
        };
        PrivateFile.Replace(FilePath, Encoding.UTF8.GetBytes(pin.ToJsonString() + "\n"));
    }

    /// <summary>A damaged pin is refused: to take it for none would let another certificate in.</summary>
    internal static string Parse(byte[] file, string path)
    {
        if (
            Reply.TryParse(file, "pin") is { Json.ValueKind: JsonValueKind.Object } pin
            && pin["version"].Json is { ValueKind: JsonValueKind.Number } number
            && number.TryGetInt64(out var version)
        )
        {
            if (version > Version)
            {
                throw SatchelException.NewerFormat($"The pinned certificate '{path}'", version, Version);
            }

            if (
                version == Version
                && pin["sha256"].Json is { ValueKind: JsonValueKind.String } text
                && text.GetRawText()[1..^1] is { Length: 64 } digits
                && digits.All(char.IsAsciiHexDigitLower)
            )
            {
                return digits;
            }
        }

        throw SatchelException.Failed("damaged-pin", $"The pinned certificate '{path}' is damaged. Delete the file to be asked again.");
    }
}
