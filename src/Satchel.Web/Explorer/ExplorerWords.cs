using System.Globalization;
using System.Numerics;
using Satchel.Groat;

namespace Satchel.Web;

/// <summary>How the explorer writes links, times and large numbers.</summary>
internal static class ExplorerWords
{
    public static string LinkTo(ChainPlace place) =>
        (place.Subject == ChainSubject.Overview ? "/groat" : $"/groat/{place.Subject.ToString().ToLowerInvariant()}")
        + (place.Name.Length == 0 ? "" : $"/{Uri.EscapeDataString(place.Name)}")
        + (place.From is null ? "" : $"?from={Uri.EscapeDataString(place.From)}");

    public static string BlockLink(object heightOrHash) => LinkTo(new(ChainSubject.Block, $"{heightOrHash}"));

    public static string PaymentLink(Hash id) => LinkTo(new(ChainSubject.Payment, $"{id}"));

    public static string AccountLink(AccountId account) => LinkTo(new(ChainSubject.Account, $"{account}"));

    /// <summary>Both ends, since proof of work makes the start of block hashes alike.</summary>
    public static string Ends(Hash hash) => $"{hash.ToString()[..4]}…{hash.ToString()[^6..]}";

    public static string Grouped(BigInteger number) => number.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Rounded down to two figures or more, with an SI prefix.</summary>
    public static string Hashes(BigInteger work)
    {
        const string Prefixes = "MGTPE";
        var thousands = (work.ToString(CultureInfo.InvariantCulture).Length - 1) / 3;
        return thousands < 2 ? Grouped(work)
            : thousands - 2 >= Prefixes.Length ? work.ToString("0.0e0", CultureInfo.InvariantCulture)
            : $"{AmountText.Format(work * 10 / BigInteger.Pow(1000, thousands), 1)} {Prefixes[thousands - 2]}";
    }

    public static string Age(long time) =>
        (DateTimeOffset.UtcNow - ChainTime.ToDate(time)) switch
        {
            null => "unknown",
            { TotalSeconds: < -2 } => "in the future",
            { TotalSeconds: < 60 } age => $"{Math.Max(0, age.Seconds)} s ago",
            { TotalMinutes: < 60 } age => $"{age.Minutes} min ago",
            { TotalHours: < 48 } age => $"{(int)age.TotalHours} h ago",
            { } age => $"{Grouped(age.Days)} days ago",
        };

    public static string Moment(long time) => $"{Wording.When(ChainTime.ToDate(time))} ({Age(time)})";
}
