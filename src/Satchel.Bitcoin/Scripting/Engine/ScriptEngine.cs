using static Satchel.Bitcoin.ScriptException;

namespace Satchel.Bitcoin;

/// <summary>Decides whether an unlocking script and a witness spend a locking script. The same run verifies and traces.</summary>
internal static class ScriptEngine
{
    /// <summary>Each traced step is a copy of the stacks and branches, so a caller that keeps steps must limit how many.</summary>
    public static ScriptVerdict Verify(
        byte[] unlock,
        byte[] lockScript,
        IReadOnlyList<byte[]> witness,
        ScriptFlags flags,
        SpendContext? spend,
        Action<ScriptStep>? trace = null
    )
    {
        try
        {
            Check(unlock, lockScript, witness, new(flags, spend, trace));
            return new(true, null, null);
        }
        catch (ScriptException failure)
        {
            return new(false, failure.Error, failure.Message);
        }
    }

    public static void RequireTrue(OperandStack stack)
    {
        Require(stack.Count > 0, "EVAL_FALSE", "The script ends with an empty stack.");
        Require(OperandStack.IsTrue(stack[1]), "EVAL_FALSE", "The script ends with false on top of the stack.");
    }

    public static void RequireClean(OperandStack stack) =>
        Require(stack.Count == 1, "CLEANSTACK", $"The script must end with exactly one item on the stack, and leaves {stack.Count}.");

    private static void Check(byte[] unlock, byte[] lockScript, IReadOnlyList<byte[]> witness, ScriptSetting setting)
    {
        if (setting.Has(ScriptFlags.SigPushOnly))
        {
            RequirePushes(unlock);
        }

        var stack = new OperandStack([], setting.Flags);
        new Interpreter("unlock", unlock, stack, setting).Run();
        var pushed = stack.ToArray();
        new Interpreter("lock", lockScript, stack, setting).Run();
        RequireTrue(stack);

        // BIP16: OP_HASH160 <20 bytes> OP_EQUAL also runs the last item pushed.
        var wrapped = setting.Has(ScriptFlags.P2sh) && lockScript is [0xa9, 20, .., 0x87] and { Length: 23 };
        var program = lockScript;
        if (wrapped)
        {
            RequirePushes(unlock);
            stack = new(pushed, setting.Flags);
            program = stack.Pop();
            new Interpreter("redeem", program, stack, setting).Run();
            RequireTrue(stack);
        }

        if (setting.Has(ScriptFlags.Witness) && WitnessSpend.IsProgram(program))
        {
            Require(wrapped || unlock is [], "WITNESS_MALLEATED", "A segwit spend must have an empty unlocking script.");
            Require(
                !wrapped || unlock.AsSpan().SequenceEqual(Instruction.Push(program)),
                "WITNESS_MALLEATED_P2SH",
                "The unlocking script of wrapped segwit must be one push of the witness program."
            );
            new WitnessSpend(witness, setting).Check(program, wrapped);
            return;
        }

        if (setting.Has(ScriptFlags.CleanStack))
        {
            RequireClean(stack);
        }

        Require(witness.Count == 0 || !setting.Has(ScriptFlags.Witness), "WITNESS_UNEXPECTED", "Only a segwit spend may have a witness.");
    }

    private static void RequirePushes(byte[] unlock) =>
        Require(Instruction.OnlyPushes(unlock), "SIG_PUSHONLY", "The unlocking script may only push data.");
}
