using System.Text;

namespace Satchel.Ethereum.Tests;

public sealed class PlainWalletTests
{
    private const string Key = "9eb2ee60393aeeec31709e256d448c9e40fa64233abf12318f63726e9c417b69";
    private const string Owner = "0x559bfec75ad40e4ff21819bcd1f658cc475c41ba";

    // The key's point, from ethers.
    private const string X = "6220268e36da1d799a67c3ac5ecac224b45cea2b047d1b68a8ffbf31f08b2750";
    private const string Y = "4957ba251a03c91ee70ca3f70dfe6800a80d5c4e98a33b30ef31fb07d16f089c";

    [Theory]
    [InlineData("02" + X)]
    [InlineData("0x04" + X + Y)]
    [InlineData(X + Y)]
    public void ThePublicKeyMayHaveAnyUsualForm(string publicKey) => Assert.Equal(Key, Read(Wallet(Key, publicKey, Owner)));

    [Theory]
    [InlineData(Key, "02" + Y, Owner, "'public_key' does not belong")]
    [InlineData(Key, X + Y, "0x559bfec75ad40e4ff21819bcd1f658cc475c41bb", "'public_address' does not belong")]
    [InlineData("0000000000000000000000000000000000000000000000000000000000000000", X + Y, Owner, "not a private key")]
    [InlineData(Key + "00", X + Y, Owner, "64 hex digits")]
    public void FieldsThatDisagreeAreRefused(string key, string publicKey, string address, string why)
    {
        var message = Refused("bad-key", () => Read(Wallet(key, publicKey, address)));
        Assert.Contains(why, message);
        Assert.DoesNotContain(Key[..8], message);
    }

    [Fact]
    public void ADamagedWalletNeverGivesAnotherKey() =>
        Seeded.Mutations(Wallet(Key, X + Y, Owner)).NeverCrashes(bytes => Assert.Contains(Read(bytes), new[] { Key, null }));

    private static byte[] Wallet(string key, string publicKey, string address) =>
        Encoding.UTF8.GetBytes($$"""{"secret_key": "{{key}}", "public_key": "{{publicKey}}", "public_address": "{{address}}"}""");

    private static string? Read(byte[] file)
    {
        var format = new PlainWalletFormat(new EthereumChain().Networks[0]);
        using var key = format.Read(new KeyFile(Secret.Copy(file)), () => throw new InvalidOperationException("It has no password."));
        return key is null ? null : Hex.Encode(key.Key.Bytes);
    }
}
