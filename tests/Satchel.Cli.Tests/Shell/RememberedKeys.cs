using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using NSec.Cryptography;
using Satchel.Wallet;

namespace Satchel.Cli.Tests;

/// <summary>Stretches each password and salt once, for the commands that run in this process. Real processes stretch every time.</summary>
internal static class RememberedKeys
{
    private static readonly ConcurrentDictionary<string, byte[]> Keys = [];

    [ModuleInitializer]
    public static void Install() =>
        Seal.Stretch = (password, salt, cost, cipher) =>
        {
            var bytes = Keys.GetOrAdd($"{Hex.Encode(password.Bytes)} {Hex.Encode(salt)} {cost.MemorySize} {cost.NumberOfPasses}", _ =>
                PasswordBasedKeyDerivationAlgorithm.Argon2id(cost).DeriveBytes(password.Bytes, salt, 32)
            );
            return Key.Import(cipher, bytes, KeyBlobFormat.RawSymmetricKey);
        };
}
