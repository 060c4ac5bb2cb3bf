using NBitcoin.WalletPolicies;

namespace Satchel.Bitcoin;

/// <summary>An output descriptor of one key (BIP380 to 382, 386 and 389). <paramref name="Scheme"/> is null for a key alone.</summary>
internal sealed record Descriptor(string? Scheme, KeyExpression Key)
{
    private static readonly (string Scheme, string Open, string Close)[] Forms =
    [
        ("segwit", "wpkh(", ")"),
        ("taproot", "tr(", ")"),
        ("nested", "sh(wpkh(", "))"),
        ("legacy", "pkh(", ")"),
    ];

    public static Descriptor Parse(string text)
    {
        var body = WithoutChecksum(text);
        if (!body.Contains('('))
        {
            return new(null, KeyExpression.Parse(body));
        }

        if (body.StartsWith("tr(", StringComparison.Ordinal) && body.Contains(','))
        {
            throw Unsupported("has a script tree");
        }

        var (scheme, open, close) = Array.Find(Forms, form => body.StartsWith(form.Open, StringComparison.Ordinal));
        if (scheme is null)
        {
            throw Unsupported("is of another kind");
        }

        var key = body.EndsWith(close, StringComparison.Ordinal)
            ? KeyExpression.Parse(body[open.Length..^close.Length])
            : throw Bad("it is cut short, or has a space or line break inside");
        return key.Branches.Length > 0 ? new(scheme, key) : throw Unsupported("has no /0/* after its key, and so one address");
    }

    public static string Write(WatchedAccount account, Branch branch)
    {
        var (_, open, close) = Forms.Single(form => form.Scheme == account.Scheme.Name);
        var origin = account.Tree is { Path: { } path, Fingerprint.IsEmpty: false }
            ? $"[{Hex.Encode(account.Tree.Fingerprint.Span)}{path.ToString()[1..].Replace('\'', 'h')}]"
            : "";
        return Miniscript.AddChecksum(
            $"{open}{origin}{ExtendedKey.Write(KeyVersion.Plain(account.Network), account)}/{(int)branch}/*{close}"
        );
    }

    /// <summary>Checks the checksum, which may be left out, and returns what comes before it.</summary>
    public static string WithoutChecksum(string text)
    {
        if (text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            throw Bad("it has a character that is not plain ASCII, such as a curly quote");
        }

        var body = text.Split('#')[0];
        return body == text || Miniscript.AddChecksum(body) == text
            ? body
            : throw SatchelException.BadInput(
                "bad-checksum",
                "The descriptor's checksum is wrong, so a character is mistyped or missing. Copy it again from its source."
            );
    }

    public static SatchelException Bad(string why) =>
        SatchelException.BadInput(
            "bad-descriptor",
            $"This is not a sound descriptor or extended key: {why}. Copy it again from its source."
        );

    public static SatchelException Unsupported(string what) =>
        SatchelException.BadInput(
            "unsupported-descriptor",
            $"This {what}. Satchel watches one extended public key with a receive and a change branch: "
                + "alone, or in pkh(), wpkh(), sh(wpkh()) or tr()."
        );
}
