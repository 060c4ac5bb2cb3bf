using System.Globalization;

namespace Satchel.Core;

/// <summary>The one way that Satchel writes a time: ISO 8601 in UTC, to the second.</summary>
internal static class IsoTime
{
    public static string Format(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    /// <summary>A time that a chain reports; null if it lies outside the calendar.</summary>
    public static DateTimeOffset? FromUnixSeconds(long seconds) =>
        seconds is >= 0 and <= 253_402_300_799 ? DateTimeOffset.FromUnixTimeSeconds(seconds) : null;
}
