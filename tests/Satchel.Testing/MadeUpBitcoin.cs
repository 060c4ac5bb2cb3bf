using NBitcoin;
using Network = NBitcoin.Network;

namespace Satchel.Testing;

/// <summary>Transactions, PSBTs and blocks that NBitcoin makes and signs, the same on every run.</summary>
public static class MadeUpBitcoin
{
    private static readonly Key[] Keys = [.. Enumerable.Range(0, 2).Select(index => AbandonWallet.At($"{index}").PrivateKey)];
    private static readonly Script Multisig = PayToMultiSigTemplate.Instance.GenerateScriptPubKey(2, Keys[0].PubKey, Keys[1].PubKey);

    /// <summary>Those with "sh" need both of two keys.</summary>
    public static string[] Kinds { get; } = ["p2pk", "p2pkh", "p2sh", "p2sh-p2wsh", "p2wpkh", "p2wsh", "p2tr"];

    public static Script Lock(string kind) =>
        kind switch
        {
            "p2pk" => Keys[0].PubKey.ScriptPubKey,
            "p2pkh" => Keys[0].PubKey.Hash.ScriptPubKey,
            "p2sh" => Multisig.Hash.ScriptPubKey,
            "p2sh-p2wsh" => Multisig.WitHash.ScriptPubKey.Hash.ScriptPubKey,
            "p2wpkh" => Keys[0].PubKey.WitHash.ScriptPubKey,
            "p2wsh" => Multisig.WitHash.ScriptPubKey,
            "p2tr" => Keys[0].PubKey.GetScriptPubKey(ScriptPubKeyType.TaprootBIP86),
            _ => throw new ArgumentException($"There is no kind {kind}.", nameof(kind)),
        };

    /// <summary>A signed spend of one coin of each of these kinds, and the outputs that it spends.</summary>
    public static (Transaction Transaction, TxOut[] Spent) Spend(params string[] kinds)
    {
        var (funding, spend) = Unsigned(kinds);
        return (Sign(spend, funding), [.. funding.Outputs]);
    }

    /// <summary>Signs the inputs that spend outputs of <paramref name="funding"/>, each locked by a <see cref="Lock"/>.</summary>
    public static Transaction Sign(Transaction spend, Transaction funding)
    {
        var coins = funding.Outputs.AsCoins().Select(coin => coin.TryToScriptCoin(Multisig) ?? coin);
        var signed = Network.Main.CreateTransactionBuilder().AddKeys(Keys).AddCoins(coins).SignTransaction(spend);
        var validator = signed.CreateValidator([.. funding.Outputs]);
        Assert.All(Enumerable.Range(0, signed.Inputs.Count), input => Assert.Null(validator.ValidateInput(input).Error));
        return signed;
    }

    /// <summary>A spend of each kind, one of all kinds, an unsigned one and a coinbase.</summary>
    public static byte[][] Transactions() =>
        [
            .. Kinds.Select(kind => Spend(kind).Transaction.ToBytes()),
            Spend(Kinds).Transaction.ToBytes(),
            Unsigned(Kinds).Spend.ToBytes(),
            Network.Main.GetGenesis().Transactions[0].ToBytes(),
        ];

    /// <summary>A PSBT with two multisig inputs, one legacy and one nested, signed by these of the keys 0 and 1.</summary>
    public static PSBT Psbt(params int[] signers)
    {
        var (funding, spend) = Unsigned(["p2sh", "p2sh-p2wsh"]);
        var psbt = PSBT.FromTransaction(spend, Network.Main).AddTransactions(funding).AddScripts(Multisig);
        foreach (var (index, key) in Keys.Index())
        {
            psbt.AddKeyPath(key.PubKey, new RootedKeyPath(AbandonWallet.Master.GetPublicKey().GetHDFingerPrint(), new KeyPath($"{index}")));
        }

        return signers.Aggregate(psbt, (signed, signer) => signed.SignWithKeys(Keys[signer]));
    }

    /// <summary>A block of so many transactions, with a true Merkle root and regtest's proof of work. Its spends are not valid.</summary>
    public static Block Block(int transactions)
    {
        var spends = Array.ConvertAll(Kinds, kind => Spend(kind, kind).Transaction);
        var block = Network.RegTest.GetGenesis();
        foreach (var index in Enumerable.Range(1, transactions - 1))
        {
            block.Transactions.Add(spends[index % spends.Length].Clone());
            block.Transactions[index].LockTime = index;
        }

        block.UpdateMerkleRoot();
        while (!block.Header.CheckProofOfWork())
        {
            block.Header.Nonce++;
        }

        return block;
    }

    private static (Transaction Funding, Transaction Spend) Unsigned(string[] kinds)
    {
        var (funding, spend) = (Network.Main.CreateTransaction(), Network.Main.CreateTransaction());
        funding.Inputs.Add(new OutPoint(uint256.One, 0));
        funding.Outputs.AddRange(kinds.Select((kind, index) => new TxOut(Money.Satoshis(1_234_567 + index), Lock(kind))));

        // Final, replaceable, and locked for a number of blocks and of seconds.
        uint[] sequences = [0xffffffff, 0xfffffffd, 5, 0x00400002];
        (spend.Version, spend.LockTime) = (2, 800_000);
        foreach (var (index, kind) in kinds.Index())
        {
            spend.Inputs.Add(new OutPoint(funding, index), sequence: sequences[index % sequences.Length]);
            spend.Outputs.Add(Money.Satoshis(1_200_000), Lock(kind));
        }

        spend.Outputs.Add(Money.Zero, TxNullDataTemplate.Instance.GenerateScriptPubKey("made up"u8.ToArray()));
        return (funding, spend);
    }
}
