using Satchel.Keys;

namespace Satchel.Ethereum;

/// <summary>Explains the lists inside a typed transaction.</summary>
internal static class TransactionLists
{
    /// <summary>EIP-7702 has an authority sign this byte, then the chain id, delegate and nonce.</summary>
    private const byte AuthorizationMagic = 0x05;

    /// <summary>The parts of the named list; none for any other field. It throws at an entry of the wrong shape.</summary>
    public static IReadOnlyList<Field> PartsOf(string name, RlpItem list, List<string> warnings) =>
        name switch
        {
            "access list" => RlpDecoder.ListOf(name, list, Access).Fields,
            "blob hashes" => RlpDecoder.ListOf(name, list, (hash, index) => Sized($"blob hash {index + 1}", hash, Word.Length)).Fields,
            "authorizations" => RlpDecoder.ListOf(name, list, (entry, index) => Authorization(entry, index + 1, warnings)).Fields,
            _ => [],
        };

    private static Field Access(RlpItem entry, int index)
    {
        if (entry.Items is not [var account, { Items: not null } keys])
        {
            throw Bad(entry, "an access list's entry is not an address and a list of storage keys");
        }

        var address = AddressOf("address", account);
        var slots = RlpDecoder.ListOf("storage keys", keys, (key, at) => Sized($"storage key {at + 1}", key, Word.Length));
        return new($"entry {index + 1}", address.Value, entry.Offset, entry.Encoded.Length)
        {
            Fields = [RlpDecoder.PrefixOf(entry), address, slots],
        };
    }

    private static Field Authorization(RlpItem entry, int number, List<string> warnings)
    {
        if (entry.Items is not [var chain, var code, var nonce, var parity, var r, var s])
        {
            throw Bad(entry, "an authorization is not a list of 6 fields");
        }

        Field[] parts =
        [
            RlpDecoder.PrefixOf(entry),
            Number("chain id", chain, Word.Length),
            AddressOf("delegate", code),
            Number("nonce", nonce, 8),
            Number("y parity", parity, 1),
            Half("r", r),
            Half("s", s),
        ];
        var hash = Keccak.Hash([AuthorizationMagic, .. Rlp.List(entry.Items.Take(3).Select(item => item.Encoded.ToArray()))]);
        var (y, first, second) = (Word.ToNumber(parity.Payload.Span), Word.ToNumber(r.Payload.Span), Word.ToNumber(s.Payload.Span));
        var authority =
            y <= 1
            && second <= DecodedTransaction.HighestS
            && Secp256k1.Recover(hash, [.. Word.Of(first), .. Word.Of(second)], (int)y, compressed: false) is { } key
                ? EthereumAddress.FromPublicKey(key).Text
                : null;
        if (authority is null || chain.Payload.IsEmpty)
        {
            warnings.Add(
                authority is null
                    ? $"The signature of authorization {number} is invalid, so nodes skip it."
                    : $"Authorization {number} has the chain id 0, so anyone can repeat it on every network."
            );
        }

        var effect =
            authority is null ? "(invalid)"
            : code.Payload.Span.ContainsAnyExcept((byte)0) ? $"{authority} runs the code of {parts[2].Value}"
            : $"{authority} stops running any code";
        var end = entry.Offset + entry.Encoded.Length;
        return new($"authorization {number}", effect, entry.Offset, entry.Encoded.Length)
        {
            Fields = [.. parts, new("authority", authority ?? "(invalid)", end, 0, "Not stored: it is recovered from the signature.")],
        };
    }

    private static Field Half(string name, RlpItem item) =>
        Number(name, item, Word.Length) with
        {
            Value = Hex.Encode0x(item.Payload.Span),
        };

    private static Field Number(string name, RlpItem item, int most) =>
        item.Items is null && item.Payload.Length <= most && item.Payload.Span is not [0, ..]
            ? new(name, $"{Word.ToNumber(item.Payload.Span)}", item.Offset, item.Encoded.Length)
            : throw Bad(item, $"an authorization's {name} is not a number of at most {most} bytes in its shortest form");

    private static Field AddressOf(string name, RlpItem item) =>
        Sized(name, item, EthereumAddress.Length) with
        {
            Value = EthereumAddress.FromBytes(item.Payload.Span).Text,
        };

    private static Field Sized(string name, RlpItem item, int length) =>
        item.Items is null && item.Payload.Length == length
            ? RlpDecoder.FieldOf(name, item)
            : throw Bad(item, $"the {name} is not a string of {length} bytes");

    private static BadTransactionException Bad(RlpItem item, string why) => new(new Fault(item.Offset, why));
}
