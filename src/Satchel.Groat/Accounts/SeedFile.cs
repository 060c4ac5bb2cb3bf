namespace Satchel.Groat;

/// <summary>A <c>.seed</c> file: the 32 raw bytes of an Ed25519 seed.</summary>
internal sealed class SeedFile(Network network) : IKeyFormat
{
    private const int Size = 32;

    public string Name => "seed";

    public bool CanWrite => true;

    public LoneKey? Read(KeyFile file, Func<Secret> password)
    {
        // Half a hex key or a password may be 32 bytes too. Random bytes are all plain text less than once in 10^13.
        var isText = file.Text?.All(c => c is (>= ' ' and <= '~') or '\t' or '\r' or '\n') == true;
        return file.Bytes.Length == Size && !isText ? new LoneKey(Secret.Copy(file.Bytes), network) : null;
    }

    public Secret Write(LoneKey key, Func<Secret> password) => Secret.Copy(key.Key.Bytes);
}
