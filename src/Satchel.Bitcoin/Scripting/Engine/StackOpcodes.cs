using System.Security.Cryptography;
using NBitcoin;
using NBitcoin.Crypto;
using static NBitcoin.OpcodeType;

namespace Satchel.Bitcoin;

/// <summary>The opcodes that depend on the stack alone: moves, comparisons, arithmetic and hashes.</summary>
internal static class StackOpcodes
{
    /// <summary>Runs an opcode, or returns false if it is not one of these.</summary>
    public static bool Run(OpcodeType code, OperandStack stack)
    {
        switch (code)
        {
            case OP_1NEGATE or (>= OP_1 and <= OP_16):
                stack.Push((int)code - (int)OP_RESERVED);
                break;
            case OP_DROP or OP_2DROP:
                stack.Drop(code == OP_DROP ? 1 : 2);
                break;
            case OP_NIP:
                stack.Pop(2);
                break;
            case OP_DUP or OP_2DUP or OP_3DUP or OP_OVER or OP_2OVER or OP_SWAP or OP_2SWAP or OP_ROT or OP_2ROT:
                Lift(code, stack);
                break;
            case OP_IFDUP:
                if (OperandStack.IsTrue(stack[1]))
                {
                    stack.Push(stack[1]);
                }

                break;
            case OP_TUCK:
                stack.Push(stack.Pop(2));
                stack.Push(stack[2]);
                break;
            case OP_PICK or OP_ROLL:
                stack.Need(2);
                var depth = stack.Number(1) + 1;
                stack.Pop();
                stack.Need(depth);
                stack.Push(code == OP_PICK ? stack[(int)depth] : stack.Pop((int)depth));
                break;
            case OP_DEPTH:
                stack.Push(stack.Count);
                break;
            case OP_SIZE:
                stack.Push(stack[1].Length);
                break;
            case OP_EQUAL or OP_EQUALVERIFY:
                stack.Push(stack.Pop(2).AsSpan().SequenceEqual(stack.Pop()));
                break;
            case >= OP_1ADD and <= OP_0NOTEQUAL:
                Replace(stack, 1, Unary(code, stack.Number(1)));
                break;
            case >= OP_ADD and <= OP_MAX:
                Replace(stack, 2, Binary(code, stack.Number(2), stack.Number(1)));
                break;
            case OP_WITHIN:
                var (value, low, high) = (stack.Number(3), stack.Number(2), stack.Number(1));
                Replace(stack, 3, low <= value && value < high ? 1 : 0);
                break;
            case >= OP_RIPEMD160 and <= OP_HASH256:
                stack.Push(Hash(code, stack.Pop()));
                break;
            default:
                return false;
        }

        return true;
    }

    private static void Lift(OpcodeType code, OperandStack stack)
    {
        var (depth, count, move) = code switch
        {
            OP_DUP => (1, 1, false),
            OP_2DUP => (2, 2, false),
            OP_3DUP => (3, 3, false),
            OP_OVER => (2, 1, false),
            OP_2OVER => (4, 2, false),
            OP_SWAP => (2, 1, true),
            OP_2SWAP => (4, 2, true),
            OP_ROT => (3, 1, true),
            _ => (6, 2, true),
        };
        for (var done = 0; done < count; done++)
        {
            stack.Push(move ? stack.Pop(depth) : stack[depth]);
        }
    }

    private static void Replace(OperandStack stack, int operands, long result)
    {
        stack.Drop(operands);
        stack.Push(result);
    }

    private static long Unary(OpcodeType code, long a) =>
        code switch
        {
            OP_1ADD => a + 1,
            OP_1SUB => a - 1,
            OP_NEGATE => -a,
            OP_ABS => Math.Abs(a),
            OP_NOT => a == 0 ? 1 : 0,
            _ => a != 0 ? 1 : 0,
        };

    private static long Binary(OpcodeType code, long a, long b) =>
        code switch
        {
            OP_ADD => a + b,
            OP_SUB => a - b,
            OP_MIN => Math.Min(a, b),
            OP_MAX => Math.Max(a, b),
            _ => Holds(code, a, b) ? 1 : 0,
        };

    private static bool Holds(OpcodeType code, long a, long b) =>
        code switch
        {
            OP_BOOLAND => a != 0 && b != 0,
            OP_BOOLOR => a != 0 || b != 0,
            OP_NUMEQUAL or OP_NUMEQUALVERIFY => a == b,
            OP_NUMNOTEQUAL => a != b,
            OP_LESSTHAN => a < b,
            OP_GREATERTHAN => a > b,
            OP_LESSTHANOREQUAL => a <= b,
            _ => a >= b,
        };

    private static byte[] Hash(OpcodeType code, byte[] item) =>
        code switch
        {
            OP_RIPEMD160 => Hashes.RIPEMD160(item),
            OP_SHA1 => CryptographicOperations.HashData(HashAlgorithmName.SHA1, item),
            OP_SHA256 => SHA256.HashData(item),
            OP_HASH160 => Hashes.RIPEMD160(SHA256.HashData(item)),
            _ => SHA256.HashData(SHA256.HashData(item)),
        };
}
