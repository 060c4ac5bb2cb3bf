namespace Satchel.Ethereum;

internal static class EthereumKeyFormats
{
    public static IReadOnlyList<IKeyFormat> Of(Network main) => [new KeystoreFormat(main), new PlainWalletFormat(main)];
}
