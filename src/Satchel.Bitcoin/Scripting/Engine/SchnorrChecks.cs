using NBitcoin;
using NBitcoin.Crypto;
using static Satchel.Bitcoin.ScriptException;

namespace Satchel.Bitcoin;

/// <summary>Signature checks of one taproot spend: by its key (BIP341) or, given a leaf, in its script (BIP342).</summary>
internal sealed class SchnorrChecks(ScriptFlags flags, SpendContext? context, uint256? annex, uint256? leaf, long witnessSize)
{
    private const int SignatureCost = 50;

    private long budget = witnessSize + SignatureCost;

    /// <summary>The position, counted in opcodes, of the last executed OP_CODESEPARATOR.</summary>
    public uint Separator { get; set; } = uint.MaxValue;

    /// <summary>In tapscript only an empty signature gives false. Any other must be valid.</summary>
    public bool Check(byte[] signature, byte[] key)
    {
        budget -= signature is [] ? 0 : SignatureCost;
        Require(budget >= 0, "TAPSCRIPT_VALIDATION_WEIGHT", "The script checks more signatures than the size of its witness pays for.");
        Require(key is not [], "TAPSCRIPT_EMPTY_PUBKEY", "A public key is empty.");
        Require(
            key.Length == 32 || !flags.HasFlag(ScriptFlags.DiscourageUpgradablePubKeyType),
            "DISCOURAGE_UPGRADABLE_PUBKEYTYPE",
            "Public keys that are not 32 bytes long are reserved for upgrades."
        );
        if (key.Length == 32 && signature is not [])
        {
            Verify(signature, key);
        }

        return signature is not [];
    }

    public void Verify(byte[] signature, byte[] key)
    {
        var spend = SpendContext.Needed(context, "a signature");
        Require(signature.Length is 64 or 65, "SCHNORR_SIG_SIZE", "A Schnorr signature is 64 bytes long, or 65 with a hash type.");
        var type = signature.Length == 65 ? signature[64] : 0;
        Require(signature.Length == 64 || (type & 0x7f) is >= 1 and <= 3, "SCHNORR_SIG_HASHTYPE", "A signature has an unknown hash type.");
        Require(
            (type & 3) != 3 || spend.Input < spend.Transaction.Outputs.Count,
            "SCHNORR_SIG_HASHTYPE",
            "The signature covers the output at its input's position, and there is none."
        );
        var execution = new TaprootExecutionData(spend.Input, leaf)
        {
            SigHash = (TaprootSigHash)type,
            AnnexHash = annex,
            CodeseparatorPosition = Separator,
        };
        Require(
            TaprootPubKey.TryCreate(key, out var publicKey)
                && SchnorrSignature.TryParse(signature[..64], out var parsed)
                && publicKey.VerifySignature(spend.Transaction.GetSignatureHashTaproot(spend.Hashes, execution), parsed),
            "SCHNORR_SIG",
            "A Schnorr signature does not match its key and this transaction."
        );
    }
}
