namespace Satchel.Keys;

/// <summary>One private key with no tree behind it. It owns the secret that it is given.</summary>
internal sealed class SingleKey(Curve keyCurve, Secret key) : IKeySource
{
    public Secret PrivateKey(Curve curve, DerivationPath? path) =>
        curve == keyCurve && path is null
            ? Secret.Copy(key.Bytes)
            : throw SatchelException.Failed("wrong-key", "This wallet is one imported key: no other key can be derived from it.");

    public void Dispose() => key.Dispose();

    public override string ToString() => nameof(SingleKey);
}
