using System.Text;

namespace Satchel.Solana;

/// <summary>The program that records a text with a transaction.</summary>
internal static class MemoProgram
{
    public static PaymentOption Option { get; } = new("memo", "TEXT", "Solana: a note that goes with the payment, public for good.");

    public static Instruction Write(string text) => new(ProgramIds.Memo, [], Encoding.UTF8.GetBytes(text));
}
