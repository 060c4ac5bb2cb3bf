using System.Security.Cryptography;
using System.Text;

namespace Satchel.Solana;

/// <summary>The program that owns every wallet: it moves SOL and creates accounts.</summary>
internal static class SystemProgram
{
    public static Instruction Transfer(Pubkey from, Pubkey to, ulong lamports) =>
        new(ProgramIds.System, [AccountUse.WritableSigner(from), AccountUse.Writable(to)], new WireWriter().U32(2).U64(lamports).ToArray());

    /// <summary>Creates the account at <see cref="AddressWithSeed"/>, for which the payer's signature is enough.</summary>
    public static Instruction CreateAccountWithSeed(Pubkey payer, string seed, ulong lamports, ulong space, Pubkey owner)
    {
        var text = Encoding.UTF8.GetBytes(seed);
        return new(
            ProgramIds.System,
            [AccountUse.WritableSigner(payer), AccountUse.Writable(AddressWithSeed(payer, seed, owner))],
            new WireWriter().U32(3).Key(payer).U64((ulong)text.Length).Bytes(text).U64(lamports).U64(space).Key(owner).ToArray()
        );
    }

    /// <summary>The seed has at most 32 bytes.</summary>
    public static Pubkey AddressWithSeed(Pubkey payer, string seed, Pubkey owner) =>
        new(SHA256.HashData([.. payer.Bytes, .. Encoding.UTF8.GetBytes(seed), .. owner.Bytes]));
}
