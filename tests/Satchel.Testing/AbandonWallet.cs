using NBitcoin;
using NBitcoin.DataEncoders;
using Network = NBitcoin.Network;

namespace Satchel.Testing;

/// <summary>The Bitcoin keys of the phrase whose entropy is all zeros, as NBitcoin derives them.</summary>
public static class AbandonWallet
{
    public const string Phrase = "abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon abandon about";

    public static ExtKey Master { get; } = new Mnemonic(Phrase, Wordlist.English).DeriveExtKey();

    /// <summary>The first taproot account.</summary>
    public static string Xpub { get; } = At("86'/0'/0'").Neuter().ToString(Network.Main);

    /// <summary>The first segwit account. This and the next two have the version bytes of SLIP-132.</summary>
    public static string Zpub { get; } = Written(0x04b24746, At("84'/0'/0'").Neuter().ToString(Network.Main));

    public static string Zprv { get; } = Written(0x04b2430c, At("84'/0'/0'").ToString(Network.Main));

    /// <summary>The first nested account of the test networks.</summary>
    public static string Upub { get; } = Written(0x044a5262, At("49'/1'/0'").Neuter().ToString(Network.Main));

    public static ExtKey At(string path) => Master.Derive(new KeyPath(path));

    /// <summary>A receiving address of <see cref="Zpub"/>.</summary>
    public static string Address(int index) => $"{At($"84'/0'/0'/0/{index}").PrivateKey.GetAddress(ScriptPubKeyType.Segwit, Network.Main)}";

    private static string Written(uint version, string key) =>
        Encoders.Base58Check.EncodeData([.. Utils.ToBytes(version, littleEndian: false), .. Encoders.Base58Check.DecodeData(key)[4..]]);
}
