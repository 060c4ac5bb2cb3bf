namespace Satchel.Groat;

/// <summary>Groat counts time in milliseconds since 1970, so that quick blocks can each be later than the last.</summary>
internal static class ChainTime
{
    /// <summary>To the second; null outside the calendar.</summary>
    public static DateTimeOffset? ToDate(long time) => time < 0 ? null : IsoTime.FromUnixSeconds(time / 1000);

    public static string Format(long time) => ToDate(time) is { } date ? IsoTime.Format(date) : $"{(ulong)time} ms after 1970";
}
