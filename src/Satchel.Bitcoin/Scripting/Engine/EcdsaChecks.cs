using NBitcoin;
using static Satchel.Bitcoin.ScriptException;

namespace Satchel.Bitcoin;

/// <summary>Signature checks outside taproot, over the script from its last executed OP_CODESEPARATOR.</summary>
internal sealed class EcdsaChecks(byte[] scriptCode, HashVersion version, ScriptFlags flags, SpendContext? context)
{
    private const int MaxKeys = 20;

    public static int KeyCount(OperandStack stack)
    {
        var keys = stack.Number(1);
        Require(keys is >= 0 and <= MaxKeys, "PUBKEY_COUNT", $"A multisig takes from 0 to {MaxKeys} keys.");
        return (int)keys;
    }

    public void CheckSig(OperandStack stack)
    {
        var signature = stack[2];
        var valid = Verify(signature, stack[1], Without([signature]));
        RequireEmptyUnless(valid, [signature]);
        stack.Drop(2);
        stack.Push(valid);
    }

    public void CheckMultisig(OperandStack stack)
    {
        var keys = KeyCount(stack);
        var count = stack.Number(keys + 2);
        Require(count >= 0 && count <= keys, "SIG_COUNT", "A multisig takes from 0 signatures to as many as it has keys.");
        var operands = keys + (int)count + 3;
        var dummy = stack[operands];
        byte[][] signatures = [.. Enumerable.Range(keys + 3, (int)count).Select(depth => stack[depth])];
        var signed = Without(signatures);

        // The order and the early end are rules too: a malformed key or signature fails the script only if it is reached.
        var matched = 0;
        for (var key = 0; matched < count && count - matched <= keys - key; key++)
        {
            matched += Verify(signatures[matched], stack[key + 2], signed) ? 1 : 0;
        }

        RequireEmptyUnless(matched == count, signatures);
        Require(dummy is [] || !flags.HasFlag(ScriptFlags.NullDummy), "SIG_NULLDUMMY", "The extra item of a multisig must be empty.");
        stack.Drop(operands);
        stack.Push(matched == count);
    }

    private void RequireEmptyUnless(bool valid, byte[][] signatures) =>
        Require(
            valid || !flags.HasFlag(ScriptFlags.NullFail) || signatures.All(signature => signature is []),
            "NULLFAIL",
            "A signature does not match its key and this transaction. Only an empty signature may fail a check."
        );

    // Before segwit, a signature is cut out of the script that it signs.
    private Script Without(byte[][] signatures)
    {
        if (version != HashVersion.Original)
        {
            return new Script(scriptCode);
        }

        var pushes = signatures.Select(Instruction.Push).ToList();
        byte[] kept =
        [
            .. Instruction
                .Read(scriptCode)
                .Select(instruction => scriptCode[instruction.Offset..instruction.End])
                .Where(bytes => !pushes.Exists(push => push.AsSpan().SequenceEqual(bytes)))
                .SelectMany(bytes => bytes),
        ];
        Require(
            kept.Length == scriptCode.Length || !flags.HasFlag(ScriptFlags.ConstScriptCode),
            "SIG_FINDANDDELETE",
            "The script contains the signature that signs it."
        );
        return new Script(kept);
    }

    private bool Verify(byte[] signature, byte[] key, Script signed)
    {
        var spend = SpendContext.Needed(context, "a signature");
        var parsed = signature is [] ? null : DerSignature.Read(signature.AsSpan(..^1));
        var strict = flags.HasFlag(ScriptFlags.StrictEnc);
        if (signature is [.. var der, var type])
        {
            var loose = (flags & (ScriptFlags.DerSig | ScriptFlags.LowS | ScriptFlags.StrictEnc)) == 0;
            Require(loose || DerSignature.IsStrict(der), "SIG_DER", "A signature is not in strict DER form (BIP66).");
            Require(!flags.HasFlag(ScriptFlags.LowS) || parsed is not { IsLowS: false }, "SIG_HIGH_S", "A signature has a high S value.");
            Require(!strict || (type & 0x7f) is >= 1 and <= 3, "SIG_HASHTYPE", "A signature ends in an unknown hash type.");
        }

        var compressed = key is [2 or 3, ..] && key.Length == 33;
        Require(!strict || compressed || (key is [4, ..] && key.Length == 65), "PUBKEYTYPE", "A public key has an unknown form.");
        Require(
            compressed || version == HashVersion.Original || !flags.HasFlag(ScriptFlags.WitnessPubKeyType),
            "WITNESS_PUBKEYTYPE",
            "Segwit takes only compressed public keys."
        );
        if (parsed is null || key.Length is not (33 or 65) || !PubKey.TryCreatePubKey(key, out var publicKey))
        {
            return false;
        }

        var hash = spend.Transaction.GetSignatureHash(
            signed,
            spend.Input,
            (SigHash)signature[^1],
            spend.Spent[spend.Input],
            version,
            spend.Hashes
        );
        return publicKey.Verify(hash, parsed.MakeCanonical());
    }
}
