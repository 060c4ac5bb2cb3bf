namespace Satchel.Testing;

/// <summary>An Ethereum keystore with every member of Web3 Secret Storage, which no password opens.</summary>
public static class MadeUpKeystore
{
    public static string WithRounds(int rounds) =>
        $$"""
            {
              "version": 3,
              "id": "00000000-0000-4000-8000-000000000000",
              "crypto": {
                "cipher": "aes-128-ctr",
                "cipherparams": { "iv": "{{new string('1', 32)}}" },
                "ciphertext": "{{new string('2', 64)}}",
                "kdf": "pbkdf2",
                "kdfparams": { "c": {{rounds}}, "dklen": 32, "prf": "hmac-sha256", "salt": "{{new string('3', 64)}}" },
                "mac": "{{new string('4', 64)}}"
              }
            }
            """;
}
