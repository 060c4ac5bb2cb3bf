using System.Globalization;

namespace Satchel.Groat.Node;

/// <summary>Reads the numbers in a URL.</summary>
internal static class Query
{
    private const int UsualPage = 50;

    public static int Limit(string? text) => (int)(Number(text, "limit", 1, HttpGateway.MaxPage) ?? UsualPage);

    public static long? Number(string? text, string name, long least, long most) =>
        text is null ? null
        : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most ? number
        : throw SatchelException.BadInput("bad-request", $"'{name}' must be a whole number from {least} to {most}.");

    public static string Cursor(Position position) => $"{position.Height}-{position.Index}";

    public static Position? Cursor(string? text) =>
        text?.Split('-') switch
        {
            null => null,
            [var height, var index] => new Position(
                Number(height, "before", 0, long.MaxValue)!.Value,
                (int)Number(index, "before", 0, int.MaxValue)!.Value
            ),
            _ => throw SatchelException.BadInput("bad-request", "'before' must be the 'next' of an earlier page."),
        };
}
