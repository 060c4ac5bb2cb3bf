using NBitcoin;

namespace Satchel.Bitcoin;

/// <summary>The combiner, finalizer and extractor of BIP174.</summary>
internal static class PsbtFinisher
{
    public static PSBT Combine(IReadOnlyList<PSBT> parts)
    {
        var id = parts[0].GetGlobalTransaction().GetHash();
        foreach (var (index, part) in parts.Index())
        {
            if (part.GetGlobalTransaction().GetHash() != id)
            {
                throw SatchelException.BadInput(
                    "different-transactions",
                    $"PSBT {index + 1} is of another transaction than the first. Have everyone sign copies of one PSBT."
                );
            }
        }

        // Extended keys can be written only by a PSBT that was read for their network.
        var named = parts.Where(part => part.GlobalXPubs.Count > 0).DistinctBy(part => part.Network).ToList();
        return named.Count > 1
            ? throw PsbtFile.Bad("its copies hold extended keys of different networks")
            : parts.Aggregate((named.FirstOrDefault() ?? parts[0]).Clone(), (whole, part) => whole.Combine(part));
    }

    /// <summary>The signed transaction, once the scripts of all its inputs have been run; those that came finalized too.</summary>
    public static PsbtFunds Finalize(PSBT psbt)
    {
        var funds = PsbtFunds.Of(psbt);
        var finished = psbt.Clone();
        if (finished.Inputs.FirstOrDefault(IsUnsigned) is { } unsigned)
        {
            throw SatchelException.Failed(
                "not-signed",
                $"Input {unsigned.Index} has no signature. Have its owner run 'satchel sign --transaction FILE', and combine the results."
            );
        }

        try
        {
            if (!finished.TryFinalize(out var errors))
            {
                throw Invalid((int)errors[0].InputIndex, errors[0].Message);
            }

            var transaction = finished.ExtractTransaction();
            var validator = transaction.CreateValidator(funds.Spent);
            for (var index = 0; index < funds.Spent.Length; index++)
            {
                if (validator.ValidateInput(index).Error is { } error)
                {
                    throw Invalid(index, $"script error {error}");
                }
            }

            return funds with
            {
                Transaction = transaction,
            };
        }
        catch (Exception error) when (PsbtFile.IsFault(error))
        {
            throw PsbtFile.Bad($"its scripts cannot be completed ({SafeText.Clip(error.Message).TrimEnd('.')})");
        }
    }

    private static bool IsUnsigned(PSBTInput input) =>
        !input.IsFinalized() && input.PartialSigs.Count == 0 && input.TaprootKeySignature is null;

    private static SatchelException Invalid(int input, string why) =>
        SatchelException.Failed(
            "bad-signature",
            $"The signatures of input {input} are too few or do not unlock its coin ({SafeText.Clip(why).TrimEnd('.')}). Have it signed again."
        );
}
