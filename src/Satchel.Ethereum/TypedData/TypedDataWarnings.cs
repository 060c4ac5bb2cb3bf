namespace Satchel.Ethereum;

/// <summary>What a signature can give away without any transaction of the signer's. It goes by names, so silence proves nothing.</summary>
internal static class TypedDataWarnings
{
    public static IEnumerable<string> Of(IReadOnlyCollection<string> structs, List<TypedAtom> atoms)
    {
        // ERC-2612 and Permit2 call their structs permits; ERC-3009 has Transfer- and ReceiveWithAuthorization.
        var isPermit = structs.Any(name => Mentions(name, "permit", "WithAuthorization"));
        if (isPermit)
        {
            var spender = atoms.Find(atom => atom is { Value.Type.Kind: AbiKind.Address, Place: "message.spender" or "message.to" })?.Text
                ?? "someone else";
            yield return $"This is a permit: with your signature alone, {spender} can take your tokens. Sign it only if you trust them.";
        }

        foreach (var atom in atoms)
        {
            var name = atom.Place[(atom.Place.LastIndexOf('.') + 1)..];

            // DAI's permit has no amount, only a switch.
            if (isPermit && atom is { Place: "message.allowed", Text: "true" })
            {
                yield return "message.allowed makes the permit unlimited: it covers all that you hold, now and later.";
            }
            else if (atom.Value.Type is { Kind: AbiKind.Number, Size: >= 32 } && IsBoundless(atom.Value, name))
            {
                yield return Mentions(name, "deadline", "expir", "validBefore", "validTo")
                    ? $"{atom.Place} is as late as can be: the signature never expires."
                    : $"{atom.Place} is in effect unlimited: as an amount, it covers all that you hold, now and later.";
            }
        }

        if (!atoms.Exists(atom => atom.Place == "domain.chainId"))
        {
            yield return "The domain names no chain id, so the signature is good on every network.";
        }
    }

    /// <summary>The largest of its type; or for an amount, more than any real supply.</summary>
    private static bool IsBoundless(AbiValue value, string name) =>
        value.Number == value.Type.Most || (value.Number > UInt128.MaxValue && Mentions(name, "value", "amount", "allowance", "wad"));

    private static bool Mentions(string name, params string[] words) =>
        words.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
}
