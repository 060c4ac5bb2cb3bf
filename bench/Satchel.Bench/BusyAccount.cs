using NBitcoin;
using NBitcoin.Altcoins;
using Network = NBitcoin.Network;

namespace Satchel.Bench;

/// <summary>A BIP84 account with a history, made by NBitcoin: three receipts to fresh addresses, then a payment with change, and so on.</summary>
internal sealed class BusyAccount(byte seed)
{
    private const long Fee = 20_000;
    private static readonly Script AnyoneCanSpend = new(OpcodeType.OP_TRUE);

    private readonly Queue<(Coin Coin, Key Key)> _coins = [];
    private readonly int[] _used = [0, 0];
    private ExtKey[]? _branches;

    public string Phrase { get; } = new Mnemonic(Wordlist.English, [.. Enumerable.Repeat(seed, 16)]).ToString();

    public decimal Balance => _coins.Sum(held => held.Coin.Amount.ToDecimal(MoneyUnit.BTC));

    /// <summary>Each branch as a descriptor without its checksum, and its last address within the gap limit.</summary>
    public IEnumerable<(string Descriptor, int Last)> Ranges =>
        Branches.Select((branch, index) => ($"wpkh({branch.Neuter().ToString(Network.RegTest)}/*)", _used[index] + 19));

    private ExtKey[] Branches =>
        _branches ??= [
            .. Enumerable.Range(0, 2).Select(branch => new Mnemonic(Phrase).DeriveExtKey().Derive(new KeyPath($"84'/1'/0'/{branch}"))),
        ];

    /// <summary>Mines a chain of this length, over which the transactions of each account are spread evenly.</summary>
    public static async Task MineAsync(Litecoind node, int blocks, params (BusyAccount Account, int Transactions)[] accounts)
    {
        var first = await node.MineAsync(100, AnyoneCanSpend.WitHash.GetAddress(Litecoin.Instance.Regtest).ToString());
        var reward = (await node.CallAsync("getblock", first[0].GetString())).GetProperty("tx")[0].GetString();
        var source = new Coin(uint256.Parse(reward), 0, Money.Coins(50), AnyoneCanSpend.WitHash.ScriptPubKey);
        var (steps, height) = (accounts.Max(pair => pair.Transactions), 100);
        for (var step = 1; step <= steps; step++)
        {
            foreach (var (account, transactions) in accounts.Where(pair => step % (steps / pair.Transactions) == 0))
            {
                var transaction = step / (steps / transactions) % 4 == 0 ? account.Pay() : account.Receive(ref source);
                await node.CallAsync("sendrawtransaction", transaction.ToHex());
            }

            var next = 100 + ((blocks - 100) * step / steps);
            await node.MineAsync(next - height);
            height = next;
        }
    }

    private Transaction Receive(ref Coin source)
    {
        var (transaction, key) = (Network.RegTest.CreateTransaction(), NextKey(0));
        transaction.Inputs.Add(new TxIn(source.Outpoint) { WitScript = new WitScript([AnyoneCanSpend.ToBytes()]) });
        transaction.Outputs.Add(Money.Satoshis(2_000_000 + _used[0]), key.PubKey.WitHash);
        transaction.Outputs.Add(source.Amount - transaction.TotalOut - Money.Satoshis(Fee), source.ScriptPubKey);
        source = new Coin(transaction, 1);
        _coins.Enqueue((new Coin(transaction, 0), key));
        return transaction;
    }

    private Transaction Pay()
    {
        var (transaction, change, (coin, key)) = (Network.RegTest.CreateTransaction(), NextKey(1), _coins.Dequeue());
        transaction.Inputs.Add(coin.Outpoint);
        transaction.Outputs.Add(coin.Amount - Money.Satoshis(100_000 + Fee), change.PubKey.WitHash);
        transaction.Outputs.Add(Money.Satoshis(100_000), AnyoneCanSpend.WitHash);
        transaction.Sign(key.GetWif(Network.RegTest), coin);
        _coins.Enqueue((new Coin(transaction, 0), change));
        return transaction;
    }

    private Key NextKey(int branch) => Branches[branch].Derive((uint)_used[branch]++).PrivateKey;
}
