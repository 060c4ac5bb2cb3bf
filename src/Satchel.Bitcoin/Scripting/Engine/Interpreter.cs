using NBitcoin;
using static NBitcoin.OpcodeType;
using static Satchel.Bitcoin.ScriptException;

namespace Satchel.Bitcoin;

/// <summary>What stays the same through all the scripts of one spend.</summary>
internal sealed record ScriptSetting(ScriptFlags Flags, SpendContext? Spend, Action<ScriptStep>? Trace)
{
    public bool Has(ScriptFlags flag) => Flags.HasFlag(flag);
}

/// <summary>Runs one script over a stack. It is tapscript when it is given Schnorr checks.</summary>
internal sealed class Interpreter(string phase, byte[] script, OperandStack stack, ScriptSetting setting, SchnorrChecks? schnorr = null)
{
    public const int MaxItemBytes = 520;
    public const int MaxItems = 1000;
    private const int MaxScriptBytes = 10_000;
    private const int MaxOperations = 201;
    private const string Unbalanced = "UNBALANCED_CONDITIONAL";

    private readonly OperandStack alt = new([], setting.Flags);
    private readonly List<bool> branches = [];
    private int falseBranches;
    private int operations;
    private int codeStart;

    private bool IsSegwit => phase == "witness";

    public void Run()
    {
        Require(schnorr is not null || script.Length <= MaxScriptBytes, "SCRIPT_SIZE", "The script is longer than 10,000 bytes.");
        foreach (var (position, instruction) in Instruction.Read(script).Index())
        {
            var executed = falseBranches == 0;
            string? error = null;
            try
            {
                CheckEvenIfSkipped(instruction);
                if (instruction.Code is OP_IF or OP_NOTIF or OP_ELSE or OP_ENDIF)
                {
                    executed = Branch(instruction.Code);
                }
                else if (executed)
                {
                    Execute(instruction, position);
                    VerifyResult(instruction.Code);
                }

                Require(stack.Count + alt.Count <= MaxItems, "STACK_SIZE", "The two stacks hold more than 1,000 items.");
            }
            catch (ScriptException failure)
            {
                error = failure.Error;
                throw;
            }
            finally
            {
                setting.Trace?.Invoke(
                    new(
                        phase,
                        script,
                        instruction.Offset,
                        (byte)instruction.Code,
                        instruction.Data,
                        executed,
                        stack.ToArray(),
                        alt.ToArray(),
                        [.. branches],
                        error
                    )
                );
            }
        }

        Require(branches.Count == 0, Unbalanced, "An OP_IF has no OP_ENDIF.");
    }

    private void CheckEvenIfSkipped(Instruction instruction)
    {
        Require(!instruction.Truncated, "BAD_OPCODE", "A push runs past the end of the script.");
        Require(instruction.Data is not { Length: > MaxItemBytes }, "PUSH_SIZE", "A push is longer than 520 bytes.");
        CountOperations(instruction.Code > OP_16 ? 1 : 0);
        Require(!instruction.IsDisabled, "DISABLED_OPCODE", "The opcode is disabled, and fails a script even in a branch not taken.");
        Require(instruction.Code is not (OP_VERIF or OP_VERNOTIF), "BAD_OPCODE", "The opcode is invalid even in a branch not taken.");
        Require(
            instruction.Code != OP_CODESEPARATOR || IsSegwit || schnorr is not null || !setting.Has(ScriptFlags.ConstScriptCode),
            "OP_CODESEPARATOR",
            "OP_CODESEPARATOR is not relayed outside segwit."
        );
    }

    private void CountOperations(int count)
    {
        operations += count;
        Require(schnorr is not null || operations <= MaxOperations, "OP_COUNT", "The script has more than 201 operations.");
    }

    /// <summary>Opens, turns or closes a branch, and tells whether the code around it runs.</summary>
    private bool Branch(OpcodeType code)
    {
        var taken = false;
        if (code is OP_ELSE or OP_ENDIF)
        {
            Require(branches.Count > 0, Unbalanced, "An OP_ELSE or OP_ENDIF has no OP_IF.");
            taken = !branches[^1];
            falseBranches -= taken ? 1 : 0;
            branches.RemoveAt(branches.Count - 1);
        }
        else if (falseBranches == 0)
        {
            Require(
                stack[1] is [] or [1] || (schnorr is null && !(IsSegwit && setting.Has(ScriptFlags.MinimalIf))),
                schnorr is null ? "MINIMALIF" : "TAPSCRIPT_MINIMALIF",
                "The condition of a branch must be empty or exactly 1."
            );
            taken = OperandStack.IsTrue(stack.Pop()) == (code == OP_IF);
        }

        var reached = falseBranches == 0;
        if (code != OP_ENDIF)
        {
            branches.Add(taken);
            falseBranches += taken ? 0 : 1;
        }

        return reached;
    }

    private void Execute(Instruction instruction, int position)
    {
        switch (instruction.Code)
        {
            case <= OP_PUSHDATA4:
                Require(!setting.Has(ScriptFlags.MinimalData) || instruction.IsMinimal, "MINIMALDATA", "A push has a shorter form.");
                stack.Push(instruction.Data!);
                break;
            case OP_CHECKLOCKTIMEVERIFY when setting.Has(ScriptFlags.CheckLockTimeVerify):
                TimeLocks.CheckAbsolute(stack, setting.Spend);
                break;
            case OP_CHECKSEQUENCEVERIFY when setting.Has(ScriptFlags.CheckSequenceVerify):
                TimeLocks.CheckRelative(stack, setting.Spend);
                break;
            case OP_NOP or OP_VERIFY or OP_CHECKLOCKTIMEVERIFY or OP_CHECKSEQUENCEVERIFY:
                break;
            case >= OP_NOP1 and <= OP_NOP10:
                Require(
                    !setting.Has(ScriptFlags.DiscourageUpgradableNops),
                    "DISCOURAGE_UPGRADABLE_NOPS",
                    "The opcode is reserved for upgrades."
                );
                break;
            case OP_RETURN:
                throw new ScriptException("OP_RETURN", "OP_RETURN fails the script: this output cannot be spent.");
            case OP_TOALTSTACK:
                alt.Push(stack.Pop());
                break;
            case OP_FROMALTSTACK:
                Require(alt.Count > 0, "INVALID_ALTSTACK_OPERATION", "The alt stack is empty.");
                stack.Push(alt.Pop());
                break;
            case OP_CODESEPARATOR:
                codeStart = instruction.End;
                schnorr?.Separator = (uint)position;
                break;
            case OP_CHECKSIG or OP_CHECKSIGVERIFY when schnorr is null:
                Ecdsa().CheckSig(stack);
                break;
            case OP_CHECKSIG or OP_CHECKSIGVERIFY:
                var valid = schnorr.Check(stack[2], stack[1]);
                stack.Drop(2);
                stack.Push(valid);
                break;
            case OP_CHECKSIGADD when schnorr is not null:
                stack.Need(3);
                var sum = stack.Number(2) + (schnorr.Check(stack[3], stack[1]) ? 1 : 0);
                stack.Drop(3);
                stack.Push(sum);
                break;
            case OP_CHECKMULTISIG or OP_CHECKMULTISIGVERIFY:
                Require(schnorr is null, "TAPSCRIPT_CHECKMULTISIG", "Tapscript has no OP_CHECKMULTISIG. Use OP_CHECKSIGADD.");
                CountOperations(EcdsaChecks.KeyCount(stack));
                Ecdsa().CheckMultisig(stack);
                break;
            default:
                Require(
                    StackOpcodes.Run(instruction.Code, stack),
                    "BAD_OPCODE",
                    "The opcode is reserved or unknown in this kind of script."
                );
                break;
        }
    }

    private void VerifyResult(OpcodeType code)
    {
        var (error, message) = code switch
        {
            OP_VERIFY => ("VERIFY", "OP_VERIFY found false on top of the stack."),
            OP_EQUALVERIFY => ("EQUALVERIFY", "The two items are not equal."),
            OP_NUMEQUALVERIFY => ("NUMEQUALVERIFY", "The two numbers are not equal."),
            OP_CHECKSIGVERIFY => ("CHECKSIGVERIFY", "The signature does not match its key and this transaction."),
            OP_CHECKMULTISIGVERIFY => ("CHECKMULTISIGVERIFY", "The signatures do not match their keys and this transaction."),
            _ => (null, ""),
        };
        if (error is not null)
        {
            Require(OperandStack.IsTrue(stack[1]), error, message);
            stack.Pop();
        }
    }

    private EcdsaChecks Ecdsa() =>
        new(script[codeStart..], IsSegwit ? HashVersion.WitnessV0 : HashVersion.Original, setting.Flags, setting.Spend);
}
