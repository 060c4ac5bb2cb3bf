using System.Globalization;

namespace Satchel.Markets;

/// <summary>Rows of equal height. Row N is centred on N times <paramref name="Step"/>, so that every label is round and exact.</summary>
internal readonly record struct PriceScale(decimal Step)
{
    private static readonly decimal[] RoundSteps = [1, 1.5m, 2, 2.5m, 3, 4, 5, 6, 8];

    /// <summary>The finest scale on which two prices lie at most <paramref name="rows"/> steps apart.</summary>
    public static PriceScale Spanning(decimal low, decimal high, int rows)
    {
        if (high > 1e28m || low < -1e28m)
        {
            throw SatchelException.BadInput("too-large", "The prices are too large to draw. Check the price columns.");
        }

        var size = Math.Max(Math.Abs(low), Math.Abs(high));
        var least =
            high > low ? Math.Max((high / rows) - (low / rows), size / 1e12m)
            : size > 0 ? size / 100
            : 1;
        for (var power = 1e-27m; ; power *= 10)
        {
            foreach (var step in RoundSteps)
            {
                if (step * power >= least)
                {
                    return new(step * power);
                }
            }
        }
    }

    public long Row(decimal price) => (long)Math.Round(price / Step, MidpointRounding.AwayFromZero);

    public string Label(long row)
    {
        var places = CandleText.Exact(Step).Split('.') is [_, var fraction] ? fraction.Length : 0;
        return (row * Step).ToString($"N{places}", CultureInfo.InvariantCulture);
    }
}
