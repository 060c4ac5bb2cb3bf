using System.Text.Json.Serialization;

namespace Satchel.Wallet;

/// <summary>The content of <c>settings.json</c>.</summary>
internal sealed class StoredSettings
{
    /// <summary>Version 2 adds <see cref="StoredNetwork.Fork"/>. Settings without one are written as version 1, which every release opens.</summary>
    public const int CurrentVersion = 2;

    public int Version { get; set; } = 1;

    /// <summary>The wallet chosen with <c>wallet use</c>.</summary>
    public string? Wallet { get; set; }

    /// <summary>Networks that the user added, and built-in ones whose endpoint the user changed.</summary>
    public SortedDictionary<string, StoredNetwork> Networks { get; set; } = [];

    /// <summary>By network, and then by the name that the user gave.</summary>
    public SortedDictionary<string, SortedDictionary<string, StoredToken>> Tokens { get; set; } = [];
}

/// <summary>What differs from the built-in network <paramref name="Like"/>.</summary>
internal sealed record StoredNetwork(string Like, string? Url = null, string? Identity = null, string? Symbol = null, bool? Fork = null)
{
    public IReadOnlyList<string>? Fallbacks { get; init; }

    public string? HistoryUrl { get; init; }

    /// <summary>Whether release 0.1.0 can read it.</summary>
    [JsonIgnore]
    public bool FitsVersion1 => this == new StoredNetwork(Like, Url, Identity, Symbol);
}

// An unknown member is refused, since writing the file again would drop it.
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    AllowDuplicateProperties = false,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true,
    WriteIndented = true
)]
[JsonSerializable(typeof(StoredSettings))]
internal sealed partial class SettingsJson : JsonSerializerContext;
