namespace Satchel.Bitcoin;

internal static class SignedMessage
{
    public static string Sign(Network network, Account account, IKeySource keys, ReadOnlySpan<byte> message) => throw new NotSupportedException();

    public static bool Verify(Network network, Address address, ReadOnlySpan<byte> message, string signature) => throw new NotSupportedException();
}
