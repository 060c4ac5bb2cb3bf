namespace Satchel.Ethereum;

internal static class EthereumKeyFormats
{
    public static IReadOnlyList<IKeyFormat> Of(Network main) => main is null ? [] : [];
}
