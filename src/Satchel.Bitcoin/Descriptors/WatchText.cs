using System.Text.RegularExpressions;

namespace Satchel.Bitcoin;

/// <summary>Reads what other wallets give out for watching: an extended public key, or the descriptors of one account.</summary>
internal static partial class WatchText
{
    private const int MaxLength = 8 * 1024,
        MaxDescriptors = 3;

    public static bool Recognises(string text) => KeyOrDescriptor().IsMatch(text);

    public static WatchedAccount Read(IChain chain, string text, Network? named, Scheme? wanted, Action<string> warn)
    {
        var descriptors = Split(text).Select(Descriptor.Parse).ToList();
        var (stated, key) = descriptors[0];
        if (descriptors.Any(other => other.Scheme != stated || !other.Key.IsSameTree(key)))
        {
            throw Descriptor.Unsupported("describes several accounts, of which each needs a wallet of its own");
        }

        var branches = descriptors.SelectMany(descriptor => descriptor.Key.Branches).Distinct().ToList();
        if (branches is [Branch.Change])
        {
            throw Descriptor.Unsupported("describes change addresses only, and the descriptor that ends in /0/* is missing");
        }

        var network = ChooseNetwork(chain, key, named);
        var scheme = ChooseScheme(network, descriptors[0], wanted, warn);
        if (branches is [Branch.Receive])
        {
            warn("This names receiving addresses only. Change is taken to be on /1/* of the same key, as is usual.");
        }
        else if (branches is [] && key.Key.Depth is not (1 or 3))
        {
            warn($"This key lies at depth {key.Key.Depth}, and an account's usually lies at 3. Compare an address with its wallet's.");
        }

        return new WatchedAccount(network, scheme, key.Tree, key.Key.Lineage);
    }

    public static SatchelException Private() =>
        SatchelException.BadInput(
            "private-key",
            "This holds an extended private key or another private key, and a watch-only wallet is stored without a password. "
                + "Give the account's extended public key, or use 'satchel wallet restore' with its phrase."
        );

    private static string[] Split(string text)
    {
        if (text.Length > MaxLength)
        {
            throw SatchelException.BadInput("input-too-large", $"The descriptors are longer than the limit of {MaxLength:N0} characters.");
        }

        if (PrivateKey().IsMatch(text))
        {
            throw Private();
        }

        if (Multisig().IsMatch(text))
        {
            throw Descriptor.Unsupported("is for a multisig account");
        }

        var words = Comment().Replace(text, "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words is { Length: > 0 and <= MaxDescriptors } and not [['{', ..], ..]
            ? [.. words.Select(word => word.Trim('"', '\'', ','))]
            : throw Descriptor.Unsupported("holds other text than one account's key or descriptors");
    }

    private static Network ChooseNetwork(IChain chain, KeyExpression key, Network? named)
    {
        // Bitcoin and Litecoin share versions, but a standard path tells them apart.
        var coins = key.Key.Version.CoinTypes;
        if (
            StandardScheme(chain.Networks[0], key.Tree) is not null
            && key.Tree.Path!.Steps is [_, var step, ..]
            && (int)(step ^ DerivationPath.Hardened) is var coin
            && coins.Contains(coin)
        )
        {
            coins = [coin];
        }

        var usual = chain.Networks.First(network => NetworkRules.Of(network).CoinType == coins[0]);
        return named is null || (named.Chain.Name == chain.Name && coins.Contains(NetworkRules.Of(named).CoinType))
            ? named ?? usual
            : throw SatchelException.BadInput(
                "wrong-network",
                $"This {key.Key.Version.Prefix} is a key of {(usual.Kind == NetworkKind.Main ? usual.Name : "the test networks")}, "
                    + $"not of {named}. Give -n {usual}, or get the key for {named}."
            );
    }

    private static Scheme ChooseScheme(Network network, Descriptor descriptor, Scheme? wanted, Action<string> warn)
    {
        var version = descriptor.Key.Key.Version;
        var claims = new[] { descriptor.Scheme, version.Scheme, wanted?.Name }.OfType<string>().Distinct().ToList();
        if (claims.Count > 1)
        {
            throw SatchelException.BadInput(
                "bad-scheme",
                descriptor.Scheme == claims[0] && version.Scheme == claims[1]
                    ? $"The descriptor is for {claims[0]} addresses, but its {version.Prefix} is for {claims[1]} ones. Export it again."
                    : $"This is for {claims[0]} addresses, not {claims[1]} ones. Leave out --scheme."
            );
        }

        var name = claims.FirstOrDefault() ?? StandardScheme(network, descriptor.Key.Tree)?.Name ?? "legacy";
        if (claims.Count == 0)
        {
            warn(
                $"This {version.Prefix} does not say which kind of address it is for, so {name} is assumed. If its wallet shows "
                    + "another address, import it with --scheme segwit, taproot, nested or legacy."
            );
        }

        return network.Chain.SchemesOf(network).Single(scheme => scheme.Name == name);
    }

    private static Scheme? StandardScheme(Network network, AddressTree tree) =>
        tree.Path?.Steps is [var purpose, ..]
            ? network.Chain.SchemesOf(network).FirstOrDefault(scheme => scheme.PathOf(0)!.Steps[0] == purpose)
            : null;

    [GeneratedRegex(
        @"\b([xyztuvYZUV](pub|prv)|[LMt]t(ub|pv))[0-9A-Za-z]{20}|\A[\s""']*(w?pkh?|w?sh|(raw)?tr|combo|addr|raw|(sorted)?multi)\("
    )]
    private static partial Regex KeyOrDescriptor();

    [GeneratedRegex(@"\b([xyztuvYZUV]prv|[LMt]tpv)[0-9A-Za-z]{20}")]
    private static partial Regex PrivateKey();

    // SLIP-132 gives the keys of multisig accounts a capital letter.
    [GeneratedRegex(@"(multi|multi_a|musig)\(|\b[YZUV]pub[0-9A-Za-z]{20}")]
    private static partial Regex Multisig();

    // The space tells a comment from a checksum that slipped onto its own line.
    [GeneratedRegex(@"(?<![^\r\n])[ \t]*# [^\r\n]*")]
    private static partial Regex Comment();
}
