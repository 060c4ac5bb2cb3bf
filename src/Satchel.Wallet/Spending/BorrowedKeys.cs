namespace Satchel.Wallet;

/// <summary>Lends an unlocked wallet to one of several spends that the user approved together. Disposing it leaves the wallet open.</summary>
internal sealed class BorrowedKeys(IKeySource keys) : IKeySource
{
    public Secret PrivateKey(Curve curve, DerivationPath? path) => keys.PrivateKey(curve, path);

    public void Dispose() { }
}
