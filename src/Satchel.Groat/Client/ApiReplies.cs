using System.Globalization;
using System.Numerics;

namespace Satchel.Groat;

/// <summary>Reads the values in a node's replies. Whatever is malformed is the node's fault, never the user's.</summary>
internal static class ApiReplies
{
    public static T Decode<T>(this Reply reply, Func<byte[], T> parse)
    {
        try
        {
            return Hex.TryDecode(reply.Text, out var bytes) ? parse(bytes) : throw reply.Not("hex");
        }
        catch (SatchelException error) when (error.Kind == ErrorKind.BadInput)
        {
            throw reply.Not("well formed");
        }
    }

    public static Hash ToHash(this Reply reply) =>
        reply.Decode(bytes => bytes.Length == Hash.Size ? Hash.Read(bytes) : throw reply.Not("a hash"));

    public static BlockHeader ToHeader(this Reply reply) =>
        reply.Decode(bytes =>
            bytes.Length == BlockHeader.Size && BlockHeader.Read(bytes) is { Height: >= 0 and < long.MaxValue } header
                ? header
                : throw reply.Not("a header")
        );

    public static int ToIndex(this Reply reply) => reply.Count <= int.MaxValue ? (int)reply.Count : throw reply.Not("an index");

    /// <summary>No account has made 2^63 payments, and counting on from such a nonce could overflow.</summary>
    public static ulong ToNonce(this Reply reply) => reply.Count <= long.MaxValue ? reply.Count : throw reply.Not("a nonce");

    public static BigInteger ToWork(this Reply reply) =>
        reply.Text.Length <= 100 && BigInteger.TryParse(reply.Text, NumberStyles.None, CultureInfo.InvariantCulture, out var work)
            ? work
            : throw reply.Not("a whole number");

    /// <summary>Whole coins, perhaps negative, as units.</summary>
    public static BigInteger ToChange(this Reply reply)
    {
        const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        return
            reply.Text.Length <= 22
            && decimal.TryParse(reply.Text, Style, CultureInfo.InvariantCulture, out var coins)
            && coins.Scale <= Coin.Asset.Decimals
            ? new BigInteger(coins * Coin.UnitsPerGroat)
            : throw reply.Not("an amount");
    }

    public static ulong ToUnits(this Reply reply) =>
        reply.ToChange() is { Sign: >= 0 } units && units <= ulong.MaxValue ? (ulong)units : throw reply.Not("an amount");

    public static Movement ToMovement(this Reply reply)
    {
        var inclusion = reply["block"].OrNull is { } block
            ? new Inclusion(
                new Position(block["height"].Integer, block["index"].IsNull ? Position.Earnings : block["index"].ToIndex()),
                block["time"].Integer,
                block["confirmations"].Integer
            )
            : null;
        if (inclusion is { Confirmations: < 1 } or { Position.Height: < 0 })
        {
            throw reply["block"].Not("a place in the chain");
        }

        if (reply["raw"].IsNull)
        {
            return new Movement(reply["id"].ToHash(), null, reply["to"].ToAccount(), reply["amount"].ToUnits(), inclusion);
        }

        return Movement.Of(reply.ToPayment(), inclusion);
    }

    public static Payment ToPayment(this Reply reply) =>
        reply["raw"].Decode(bytes => Payment.Parse(bytes)) is var payment && PaymentRules.CheckShape(payment.Terms) is null
            ? payment
            : throw reply["raw"].Not("a payment");

    public static PeerReport ToPeer(this Reply reply) =>
        new(
            SafeText.Clip(reply["address"].Text, 80),
            reply["outbound"].Flag,
            reply["height"].Integer,
            SafeText.Clip(reply["agent"].Text, 80)
        );

    public static List<T> ToPage<T>(this Reply reply, int limit, Func<Reply, T> read) =>
        reply.Items is var items && items.Count <= limit ? [.. items.Select(read)] : throw reply.Not($"a list of at most {limit}");

    public static (bool IsNew, Violation? Violation) ToResult(this Reply reply, Payment payment) =>
        reply["id"].ToHash() != payment.Id
            ? throw reply["id"].Not("that of the payment sent")
            : reply["status"].Text switch
            {
                "accepted" => (true, null),
                "known" => (false, null),
                "refused" => (false, new Violation(reply["error"]["code"].ToCode(), SafeText.Clip(reply["error"]["message"].Text))),
                _ => throw reply["status"].Not("accepted, known or refused"),
            };

    private static string ToCode(this Reply reply) =>
        reply.Text is { Length: > 0 and <= 40 } code && code.All(letter => char.IsAsciiLetterLower(letter) || letter == '-')
            ? code
            : throw reply.Not("an error code");

    private static AccountId ToAccount(this Reply reply)
    {
        try
        {
            return AccountId.Parse(reply.Text);
        }
        catch (SatchelException error) when (error.Kind == ErrorKind.BadInput)
        {
            throw reply.Not("an address");
        }
    }
}
