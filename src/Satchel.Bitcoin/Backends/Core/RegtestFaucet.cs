using System.Security.Cryptography;
using System.Text.Json.Nodes;
using NBitcoin;
using NBitcoin.DataEncoders;

namespace Satchel.Bitcoin;

/// <summary>
/// Pays from coins that it mines to a script that anyone can spend. All its state is in the node, so any number of processes
/// share it: the one that loses a race for a coin tries again.
/// </summary>
internal sealed class RegtestFaucet(CoreNode node, IBackend backend)
{
    private const int Attempts = 200;
    private const int MaxInputs = 1500;
    private const int HalvingInterval = 150;

    /// <summary>Well above dust on any node.</summary>
    private const long LeastChange = 100_000;

    private static readonly byte[] AnyoneCanSpend = [(byte)OpcodeType.OP_TRUE];
    private static readonly byte[] Program = SHA256.HashData(AnyoneCanSpend);

    private readonly string _address = Encoders.Bech32(NetworkRules.Of(node.Connection.Network).Prefix).Encode(0, Program);

    public async Task<string> PayAsync(Address payee, long satoshis, CancellationToken cancellation)
    {
        var network = node.Connection.Network;
        var script = Script.FromBytesUnsafe(Destination.Parse(network, payee.Text).Script);
        if ((await node.CallAsync("getblockchaininfo", [], cancellation))["chain"].Text != "regtest")
        {
            throw SatchelException.BadInput(
                "unsupported",
                $"The faucet mines its coins, which works on regtest only, and not on {network}."
            );
        }

        var rate = 2 * (await backend.RelayRatesAsync(cancellation)).Minimum;
        long Cost(int inputs) => Math.Min(satoshis, long.MaxValue / 2) + (rate * (150 + (42L * inputs)) / 1000);
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            if (await HoardAsync(cancellation) is not var (height, coins))
            {
                await Task.Delay(Random.Shared.Next(10, 100), cancellation);
            }
            else if (Enough(coins.Where(coin => coin.Wait == 0), Cost) is not { } chosen)
            {
                await MineMoreAsync(height, coins, Cost, cancellation);
            }
            else
            {
                var payment = Spend(
                    chosen,
                    new TxOut(Money.Satoshis(satoshis), script),
                    chosen.Sum(coin => coin.Value) - Cost(chosen.Count)
                );
                if (await ConfirmAsync(payment, height, cancellation))
                {
                    return payment.GetHash().ToString();
                }
            }
        }

        throw SatchelException.Failed("busy", "Other commands keep taking the faucet's coins. Nothing was paid; try again.");
    }

    /// <summary>The first coins that cover the cost and leave change; null if all of them do not.</summary>
    private static List<Nugget>? Enough(IEnumerable<Nugget> coins, Func<int, long> cost)
    {
        var (chosen, total) = (new List<Nugget>(), 0L);
        foreach (var coin in coins.Take(MaxInputs))
        {
            chosen.Add(coin);
            if ((total += coin.Value) >= cost(chosen.Count) + LeastChange)
            {
                return chosen;
            }
        }

        return null;
    }

    private static Transaction Spend(List<Nugget> coins, TxOut payment, long change)
    {
        // Final inputs switch the lock time off, which leaves it free to keep two like payments from being one transaction.
        var transaction = Consensus.Main.ConsensusFactory.CreateTransaction();
        transaction.LockTime = RandomNumberGenerator.GetInt32(int.MaxValue);
        coins.ForEach(coin => transaction.Inputs.Add(new TxIn(coin.Point) { WitScript = new WitScript([AnyoneCanSpend]) }));
        transaction.Outputs.Add(payment);
        transaction.Outputs.Add(Money.Satoshis(change), Script.FromBytesUnsafe([0, 32, .. Program]));
        return transaction;
    }

    /// <summary>Its coins that the mempool leaves alone, largest first. Null while the node scans for someone else.</summary>
    private async Task<(long Height, List<Nugget> Coins)?> HoardAsync(CancellationToken cancellation)
    {
        if (
            await node.TryCallAsync("scantxoutset", ["start", new JsonArray($"addr({_address})")], CoreNode.OutOfRange, cancellation)
            is not { } scan
        )
        {
            return null;
        }

        var points = scan["unspents"].Items.Select(coin => new OutPoint(coin["txid"].AsHash(), (uint)coin["vout"].Count)).ToList();
        var answers = await node.BatchAsync(
            "gettxout",
            [.. points.Select(point => new JsonArray(point.Hash.ToString(), point.N, true))],
            cancellation
        );
        return (
            scan["height"].AsHeight(),
            [
                .. from pair in points.Zip(answers)
                let output = pair.Second.Value
                where !output.IsNull
                let wait = output["coinbase"].Flag ? Math.Max(0, Coin.Maturity - output["confirmations"].Integer) : 0
                orderby output["value"].AsSatoshis() descending
                select new Nugget(pair.First, output["value"].AsSatoshis(), wait),
            ]
        );
    }

    /// <summary>Mines towards the first height at which enough coins are mature, counting those of the blocks to come.</summary>
    private async Task MineMoreAsync(long height, List<Nugget> coins, Func<int, long> cost, CancellationToken cancellation)
    {
        var future = Enumerable
            .Range(1, MaxInputs)
            .Select(step => new Nugget(
                new OutPoint(),
                (50 * Money.COIN) >> (int)Math.Min(63, (height + step) / HalvingInterval),
                step + Coin.Maturity - 1
            ));
        if (Enough(coins.Concat(future).Where(coin => coin.Value >= LeastChange).OrderBy(coin => coin.Wait), cost) is { } plan)
        {
            node.Connection.Progress?.Invoke($"Mining {plan[^1].Wait:N0} blocks for the faucet");
            await MineAsync(Math.Clamp(plan[^1].Wait, 1, 200), cancellation);
        }
        else if ((await node.CallAsync("getrawmempool", [], cancellation)).Items.Count > 0)
        {
            // Its change may be waiting there.
            await MineAsync(1, cancellation);
        }
        else if ((await node.TipAsync(cancellation)).Height == height)
        {
            throw SatchelException.Failed(
                "faucet-dry",
                "The faucet cannot mine that much: on regtest a block's reward halves every 150 blocks, and a whole chain yields under "
                    + "15,000 coins. Ask for less, or start the node on an empty data folder."
            );
        }
    }

    /// <summary>False only if the payment can never be mined, because another took its coins.</summary>
    private async Task<bool> ConfirmAsync(Transaction payment, long height, CancellationToken cancellation)
    {
        try
        {
            await node.CallOnceAsync("sendrawtransaction", [payment.ToHex()], cancellation);
        }
        catch (RpcException error) when (error.Says("missingorspent", "missing inputs", "txn-mempool-conflict", "insufficient fee"))
        {
            return false;
        }
        catch (RpcException error) when (error.Says("dust"))
        {
            throw SatchelException.BadInput("dust", "The amount is too small for the node to relay. Ask for more.");
        }

        // Two blocks mined at once are rivals, so one block may not be enough.
        for (var block = 0; block < 20; block++)
        {
            await MineAsync(1, cancellation);
            if (await backend.FateAsync(payment, height, cancellation) is { Height: not null } fate)
            {
                return fate.Transaction.GetHash() == payment.GetHash();
            }
        }

        throw SatchelException.Failed(
            "not-mined",
            $"The node took the faucet's payment {payment.GetHash()}, but leaves it out of its blocks."
        );
    }

    private async Task MineAsync(long blocks, CancellationToken cancellation)
    {
        try
        {
            await node.CallOnceAsync("generatetoaddress", [blocks, _address], cancellation);
        }
        catch (RpcException error) when (error.Says("block not accepted"))
        {
            // Another process mined the very same block first. The callers look at the chain again.
        }
    }

    /// <summary>One of the faucet's coins, mature after so many more blocks.</summary>
    private sealed record Nugget(OutPoint Point, long Value, long Wait);
}
