using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Satchel.Wallet;

/// <summary>A link as it is stored. <paramref name="Tag"/> vouches for where the sealed credentials may be sent.</summary>
/// <param name="Version">The format.</param>
/// <param name="Exchange">The exchange's name.</param>
/// <param name="Url">Its address.</param>
/// <param name="Fingerprint">A hash of the key's public id, so that one key is not counted twice.</param>
/// <param name="Seal">The credentials as they were given.</param>
/// <param name="Tag">Over <see cref="AuthenticatedData"/>.</param>
internal sealed record LinkFile(int Version, string Exchange, string Url, string Fingerprint, Seal Seal, byte[] Tag)
{
    public const int CurrentVersion = 1,
        MaxBytes = 64 * 1024;

    /// <summary>Catches accidents without the password. Damage to the seal would otherwise pass for a wrong one.</summary>
    public byte[]? Checksum { get; init; }

    public static LinkFile Read(string path, string name)
    {
        try
        {
            var root = JsonElement.Parse(TextFile.TryDecode(InputFile.Read(path, MaxBytes, $"The file of the link '{name}'")) ?? "");
            if (root.TryGetProperty("version", out var member) && member.TryGetInt64(out var version) && version > CurrentVersion)
            {
                throw SatchelException.NewerFormat($"The link '{name}', '{path}',", version, CurrentVersion);
            }

            return
                root.Deserialize(LinkJson.Default.LinkFile) is { Version: CurrentVersion } file
                && file.Seal.IsWithinLimits()
                && file.Checksum.AsSpan().SequenceEqual(file.Sum())
                ? file
                : throw Damaged(name);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentNullException)
        {
            throw Damaged(name);
        }
    }

    public static SatchelException Damaged(string name) =>
        SatchelException.Failed(
            "damaged-link",
            $"The file of the link '{name}', 'links/{name}.json' in the data folder, is damaged or was changed, so its key was not used. "
                + $"Run 'satchel market unlink {name}' and link it again."
        );

    public byte[] AuthenticatedData() => Encoding.UTF8.GetBytes($"satchel exchange link {Version}\n{Exchange}\n{Url}\n{Fingerprint}");

    public byte[] ToBytes() =>
        [.. JsonSerializer.SerializeToUtf8Bytes(this with { Checksum = Sum() }, LinkJson.Default.LinkFile), (byte)'\n'];

    private byte[] Sum() =>
        SHA256.HashData([
            .. AuthenticatedData(),
            .. Encoding.UTF8.GetBytes($"\n{Seal.Kdf} {Seal.MemoryKiB} {Seal.Passes}\n"),
            .. Seal.Salt,
            .. Seal.Secret,
            .. Tag,
        ]);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    WriteIndented = true,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    AllowDuplicateProperties = false,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(LinkFile))]
internal sealed partial class LinkJson : JsonSerializerContext;
