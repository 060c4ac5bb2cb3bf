using Satchel.Bitcoin;

namespace Satchel.Web;

/// <summary>A traced run as the stepper lists it. A script never jumps, so its steps are its operations in order.</summary>
public sealed class ScriptRun
{
    private const int MaxUnreached = 100;

    internal ScriptRun(ScriptTrace trace)
    {
        Trace = trace;
        var unreached = trace.Steps is [.., var last]
            ? ScriptPiece.Split(last.Script).Where(piece => piece.Offset > last.Offset).Select(piece => new Line(last.Phase, piece, null))
            : [];
        Lines = [.. trace.Steps.Select(step => new Line(step.Phase, ScriptTrace.PieceOf(step), step)), .. unreached.Take(MaxUnreached)];
    }

    internal ScriptTrace Trace { get; }

    /// <summary>The steps, and then what a failure kept from running.</summary>
    internal IReadOnlyList<Line> Lines { get; }

    internal static (string Title, string Note) Describe(string phase) =>
        phase switch
        {
            "unlock" => ("Unlocking script", "The spender's script runs first, on an empty stack."),
            "lock" => ("Locking script", "The coin's script runs on the stack that the unlocking script left."),
            "redeem" => ("Redeem script", "The hash matched, so the last item that the spender pushed now runs, on the items before it."),
            "witness" => ("Witness script", "This is segwit: the stack starts afresh, with the items of the witness."),
            "tapscript" => (
                "Tapscript",
                "The output's key commits to this script. The stack starts afresh, with the items of the witness."
            ),
            _ => ("Taproot key path", "No script runs: the witness is one signature, which is checked against the output's key."),
        };

    /// <param name="Phase">Which script it lies in.</param>
    /// <param name="Piece">Null for a step that lies in none.</param>
    /// <param name="Step">Null if it was never reached.</param>
    internal sealed record Line(string Phase, ScriptPiece? Piece, ScriptStep? Step)
    {
        public string Text => Piece?.Brief ?? OpcodeNames.NameOf(Step!.Opcode);

        /// <summary>How many branches it lies inside. OP_IF, OP_NOTIF and OP_ELSE stand level with their OP_ENDIF.</summary>
        public int Depth => Math.Max(0, (Step?.Branches.Count ?? 0) - (Step?.Opcode is 0x63 or 0x64 or 0x67 ? 1 : 0));
    }
}
