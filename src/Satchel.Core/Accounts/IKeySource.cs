namespace Satchel.Core;

/// <summary>An unlocked wallet: a seed, or one imported key.</summary>
public interface IKeySource : IDisposable
{
    /// <summary>The 32-byte private key at an account's path. The caller disposes it.</summary>
    internal Secret PrivateKey(Curve curve, DerivationPath? path);
}
