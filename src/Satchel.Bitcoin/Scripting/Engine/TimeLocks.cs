using static Satchel.Bitcoin.ScriptException;

namespace Satchel.Bitcoin;

/// <summary>OP_CHECKLOCKTIMEVERIFY (BIP65) and OP_CHECKSEQUENCEVERIFY (BIP112).</summary>
internal static class TimeLocks
{
    private const string Unsatisfied = "UNSATISFIED_LOCKTIME";
    private const long FirstTimestamp = 500_000_000;
    private const long Disabled = 1L << 31;
    private const long InSeconds = 1 << 22;
    private const long Length = 0xffff;

    public static void CheckAbsolute(OperandStack stack, SpendContext? context)
    {
        var wanted = Operand(stack);
        var spend = SpendContext.Needed(context, "a lock time");
        long actual = spend.Transaction.LockTime.Value;
        Require(wanted < FirstTimestamp == actual < FirstTimestamp, Unsatisfied, "One lock time is a block height and the other a date.");
        Require(wanted <= actual, Unsatisfied, $"The script asks for a lock time of {wanted}, and the transaction's is {actual}.");
        Require(Sequence(spend) != uint.MaxValue, Unsatisfied, "The input's sequence is final, which switches the lock time off.");
    }

    public static void CheckRelative(OperandStack stack, SpendContext? context)
    {
        var wanted = Operand(stack);
        if ((wanted & Disabled) != 0)
        {
            return;
        }

        var spend = SpendContext.Needed(context, "a relative lock time");
        var actual = Sequence(spend);
        Require(spend.Transaction.Version >= 2, Unsatisfied, "A relative lock time needs a transaction of version 2 or later.");
        Require((actual & Disabled) == 0, Unsatisfied, "The input's sequence switches the relative lock time off.");
        Require((wanted & InSeconds) == (actual & InSeconds), Unsatisfied, "One relative lock time counts blocks and the other seconds.");
        Require((wanted & Length) <= (actual & Length), Unsatisfied, "The input's sequence waits less long than the script asks.");
    }

    private static long Sequence(SpendContext spend) => spend.Transaction.Inputs[spend.Input].Sequence.Value;

    private static long Operand(OperandStack stack)
    {
        var time = stack.Number(1, maxBytes: 5);
        Require(time >= 0, "NEGATIVE_LOCKTIME", "A lock time cannot be negative.");
        return time;
    }
}
