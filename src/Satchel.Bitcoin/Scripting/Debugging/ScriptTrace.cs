namespace Satchel.Bitcoin;

/// <summary>A whole run, kept so that it can be stepped through in both directions. The verdict is always that of the whole run.</summary>
/// <param name="Verdict">How it ended.</param>
/// <param name="Steps">The state after each step. Past the limits, only the last is added.</param>
/// <param name="Omitted">How many steps before the last one are left out.</param>
internal sealed record ScriptTrace(ScriptVerdict Verdict, IReadOnlyList<ScriptStep> Steps, int Omitted)
{
    public const int MaxSteps = 10_000;

    /// <summary>For all steps' stacks together, counting each item's bytes and <see cref="ItemCost"/>.</summary>
    public const int MaxBytes = 16_000_000;

    private const int ItemCost = 16;

    /// <summary>Scripts outside any transaction, where no signature can be valid.</summary>
    public static ScriptTrace Of(byte[] unlock, byte[] lockScript, IReadOnlyList<byte[]> witness, ScriptFlags flags) =>
        Record(trace => ScriptEngine.Verify(unlock, lockScript, witness, flags, null, trace));

    /// <summary>The same, as a user writes them. The witness is in hex, bottom item first.</summary>
    public static ScriptTrace OfText(string unlock, string lockScript, IEnumerable<string> witness, ScriptFlags flags) =>
        Of(
            ScriptAssembler.Assemble(unlock),
            ScriptAssembler.TextOrHex(lockScript),
            [.. witness.Select(item => Hex.Parse(item, "A witness item"))],
            flags
        );

    public static ScriptFlags Rules(bool standard) => standard ? ScriptFlags.Standard : ScriptFlags.Consensus;

    public static ScriptTrace Record(Func<Action<ScriptStep>, ScriptVerdict> run)
    {
        var steps = new List<ScriptStep>();
        var (bytes, beyond, last) = (0L, 0, (ScriptStep?)null);
        var verdict = run(step =>
        {
            if (steps.Count < MaxSteps && bytes < MaxBytes)
            {
                bytes += step.Branches.Count + step.Stack.Concat(step.AltStack).Sum(item => (long)item.Length + ItemCost);
                steps.Add(step);
            }
            else
            {
                (beyond, last) = (beyond + 1, step);
            }
        });
        return last is null ? new(verdict, steps, 0) : new(verdict, [.. steps, last], beyond - 1);
    }

    /// <summary>The opcode and data that a step ran; null for a step that lies in no script, such as a taproot key's check.</summary>
    public static ScriptPiece? PieceOf(ScriptStep step) =>
        step.Offset >= 0 && step.Offset < step.Script.Length ? ScriptPiece.At(step.Script, step.Offset) : null;

    public static string MeaningOf(ScriptStep step) =>
        step.Executed ? OpcodeNames.MeaningOf(step.Opcode) : "Skipped: this branch is not taken.";

    /// <summary>What a stack item may be read as: a number, text, or just its size.</summary>
    public static string Reading(byte[] item) =>
        item switch
        {
            [] => "0, false",
            { Length: <= 4 } =>
                $"{(item[^1] < 0x80 ? 1 : -1) * item.Select((part, at) => (at == item.Length - 1 ? part & 0x7F : part) << (8 * at)).Sum()}",
            { Length: <= 40 } when !item.AsSpan().ContainsAnyExceptInRange((byte)' ', (byte)'~') =>
                $"'{System.Text.Encoding.ASCII.GetString(item)}'",
            _ => $"{item.Length} bytes",
        };

    /// <summary>A step's place in the whole run, from 1.</summary>
    public int NumberOf(int index) => index + 1 + (index == Steps.Count - 1 ? Omitted : 0);
}
