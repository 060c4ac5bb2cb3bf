using System.Globalization;
using System.Numerics;
using System.Security.Cryptography;
using System.Text;

namespace Satchel.Ethereum;

/// <summary>One lane of one account, as lines of text. A file that is damaged or cannot be written costs only the time to read the chain again.</summary>
internal sealed class HistoryCache(string path)
{
    public const int MaxBytes = 64 << 20;

    private const string Name = "satchel-history";
    private const int Version = 1;

    public static byte[] Format(MovementSpan span)
    {
        var lines = span.Movements.Select(move =>
            string.Create(
                CultureInfo.InvariantCulture,
                $"{move.Id} {move.Height} {move.From} {move.To} {move.Units} {move.Token} {move.Fee} {move.Time?.ToUnixTimeSeconds()} {(move.HasFailed ? "failed" : "")}\n"
            )
        );
        var body = string.Create(CultureInfo.InvariantCulture, $"{span.From} {span.To}\n{string.Concat(lines)}");
        return Encoding.ASCII.GetBytes($"{Name} {Version} {Checksum(body)}\n{body}");
    }

    /// <summary>Null for anything but what <see cref="Format"/> gave. It refuses a newer version.</summary>
    public static MovementSpan? Parse(byte[] content, string what)
    {
        if (
            Encoding.ASCII.GetString(content).Split('\n', 2) is not [var head, var body]
            || head.Split(' ') is not [Name, var stated, .. var rest]
        )
        {
            return null;
        }

        if (long.TryParse(stated, NumberStyles.None, CultureInfo.InvariantCulture, out var version) && version > Version)
        {
            throw SatchelException.NewerFormat(what, version, Version);
        }

        try
        {
            var lines = rest is [var sum] && sum == Checksum(body) ? body.Split('\n')[..^1].Select(line => line.Split(' ')).ToList() : [];
            return lines is [[var from, var to], .. var moves]
                ? new((long)Number(from)!, (long)Number(to)!, moves.ConvertAll(ToMovement))
                : null;
        }
        catch (Exception error) when (error is FormatException or OverflowException or InvalidOperationException or SatchelException)
        {
            return null;
        }
    }

    public MovementSpan? Read()
    {
        var what = $"The history cache '{path}'";
        return new FileInfo(path) is { Exists: true, Length: <= MaxBytes } ? Parse(InputFile.Read(path, MaxBytes, what), what) : null;
    }

    public void TryWrite(MovementSpan span)
    {
        try
        {
            if (Format(span) is { Length: <= MaxBytes } content)
            {
                PrivateFile.Replace(path, content);
            }
        }
        catch (SatchelException error) when (error.Code == "storage")
        {
            // The list has been read, and stands.
        }
    }

    private static string Checksum(string body) => Hex.Encode(SHA256.HashData(Encoding.ASCII.GetBytes(body)).AsSpan(0, 8));

    private static BigInteger? Number(string text) =>
        text == "" ? null : BigInteger.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);

    private static Address? AddressIn(string text) => text == "" ? null : EthereumAddress.Parse(text);

    private static Movement ToMovement(string[] words) =>
        words is [var id, var height, var from, var to, var units, var token, var fee, var time, var outcome]
            ? new(Hex.Encode0x(Hex.Parse(id, "An id", 32)), (long)Number(height)!, AddressIn(from)!.Value, AddressIn(to), Number(units))
            {
                Token = AddressIn(token),
                Fee = Number(fee),
                Time = Number(time) is { } seconds ? IsoTime.FromUnixSeconds((long)seconds) : null,
                HasFailed = outcome != "",
            }
            : throw new FormatException();
}
