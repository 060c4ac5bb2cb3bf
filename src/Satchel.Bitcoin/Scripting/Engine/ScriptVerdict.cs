namespace Satchel.Bitcoin;

/// <summary>Whether a spend holds. <paramref name="Error"/> is Bitcoin Core's name for the fault, such as EVAL_FALSE.</summary>
internal sealed record ScriptVerdict(bool Ok, string? Error, string? Message)
{
    /// <summary>The one error that is not Core's: a signature or time check was reached without a transaction.</summary>
    public const string TransactionNeeded = "TRANSACTION_NEEDED";
}

/// <summary>The state after one opcode. Stacks are listed bottom first, and branches outermost first.</summary>
internal sealed record ScriptStep(
    string Phase,
    byte[] Script,
    int Offset,
    byte Opcode,
    byte[]? Data,
    bool Executed,
    IReadOnlyList<byte[]> Stack,
    IReadOnlyList<byte[]> AltStack,
    IReadOnlyList<bool> Branches,
    string? Error
);

/// <summary>Ends a verification. It never leaves the engine, which turns it into a verdict.</summary>
internal sealed class ScriptException(string error, string message) : Exception(message)
{
    public string Error => error;

    public static void Require(bool condition, string error, string message)
    {
        if (!condition)
        {
            throw new ScriptException(error, message);
        }
    }
}
