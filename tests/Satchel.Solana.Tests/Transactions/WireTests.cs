using CsCheck;
using Satchel.Keys;
using static Satchel.Solana.Tests.Samples;

namespace Satchel.Solana.Tests;

public class WireTests
{
    [Fact]
    public async Task RandomPaymentsAreByteForByteThoseOfWeb3Js()
    {
        // Payees come from a small pool, so that accounts repeat.
        var pool = Samples.Keys.Take(6);
        var payees = Gen.Select(Gen.Int[0, 5], Gen.ULong, (at, lamports) => (To: pool[at], Lamports: lamports)).Array[0, 12];
        var cases = Gen.Select(
                Gen.Byte.Array[32],
                Samples.Keys,
                Gen.Bool,
                Gen.UInt,
                Gen.ULong,
                Gen.String[Gen.Char["aé €1"], 0, 90],
                payees,
                (seed, hash, v0, limit, price, memo, paid) =>
                    new
                    {
                        seed,
                        hash,
                        v0,
                        limit,
                        price,
                        memo,
                        paid,
                    }
            )
            .Take(150);

        var expected = await AskAsync(
            "payment",
            cases.Select(one => new
            {
                seed = Hex.Encode(one.seed),
                blockhash = one.hash.Text,
                version = one.v0 ? 0 : -1,
                one.limit,
                price = $"{one.price}",
                one.memo,
                accountSeed = $"s{one.limit}",
                payees = one.paid.Select(payee => new { to = payee.To.Text, lamports = $"{payee.Lamports}" }),
            })
        );

        Assert.Equal(
            expected.Select(raw => raw.GetString()),
            cases.Select(one =>
            {
                using var key = Secret.Copy(one.seed);
                var payer = new Pubkey(Ed25519.PublicKey(one.seed));
                Instruction[] instructions =
                [
                    .. new Budget(one.limit, one.price).Instructions,
                    MemoProgram.Write(one.memo),
                    .. one.paid.Select(payee => SystemProgram.Transfer(payer, payee.To, payee.Lamports)),
                    SystemProgram.CreateAccountWithSeed(payer, $"s{one.limit}", one.limit, 82, ProgramIds.Token),
                ];
                return Transaction
                    .Sign(Message.Compile(payer, instructions, one.hash, one.v0 ? MessageVersion.V0 : MessageVersion.Legacy), key)
                    .Base64;
            })
        );
    }

    [Fact]
    public void AllNineMainnetTransactionsReadAsTheNodeReadThem()
    {
        Assert.Equal(9, Recorded().Count);
        Assert.All(Recorded(), recorded =>
        {
            var (transaction, theirs) = (Transaction.Read(recorded.Bytes), recorded.Reply.GetProperty("transaction"));
            var (message, signed) = (transaction.Message, transaction.ToSigned(Mainnet.Coin));
            Assert.Equal(theirs.Items("signatures")[0].GetString(), signed.Id);
            Assert.Equal(
                theirs.GetProperty("message").Items("accountKeys").Select(key => key.GetString()),
                message.Keys.Select(key => key.Text)
            );
            Assert.Equal(
                theirs.GetProperty("message").Items("instructions").Select(one => one.Text("data")),
                message.Instructions.Select(one => Base58.Encode(one.Data))
            );
            Assert.Equal(recorded.Reply.GetProperty("meta").GetProperty("fee").GetUInt64(), signed.Effect.Fee.Units);
            Assert.Equal(transaction.MessageBytes, message.ToBytes());
            Assert.All([Base58.Encode(recorded.Bytes), Hex.Encode(recorded.Bytes)], text =>
                Assert.Equal(recorded.Bytes, Transaction.Parse(text).Bytes)
            );

            var explanation = transaction.Explain(Plain);
            explanation.Covers(recorded.Bytes.Length);
            Assert.All(explanation.Fields.Where(field => field.Name == "signature"), field => Assert.EndsWith("(valid)", field.Value));
        });
    }

    [Fact]
    public async Task Version1TransactionsOfKitDecode()
    {
        var cases = Gen.Select(Gen.Byte.Array[32], Samples.Keys, Gen.ULong, Gen.Int[1, 3000])
            .Take(16)
            .Select(
                (one, mask) =>
                    new
                    {
                        seed = Hex.Encode(one.Item1),
                        blockhash = one.Item2.Text,
                        to = one.Item2.Text,
                        lamports = $"{one.Item3}",
                        memo = new string('m', one.Item4),
                        config = new
                        {
                            priorityFeeLamports = (mask & 1) == 0 ? null : (ulong?)(1UL << 40),
                            computeUnitLimit = (mask & 2) == 0 ? null : (uint?)20_000,
                            loadedAccountsDataSizeLimit = (mask & 4) == 0 ? null : (uint?)70_000,
                            heapSize = (mask & 8) == 0 ? null : (uint?)65_536,
                        },
                    }
            )
            .ToList();

        var made = await AskAsync("version1", cases);

        Assert.All(cases.Zip(made), pair =>
        {
            var (asked, transaction) = (pair.First, Transaction.Parse(pair.Second.Text("raw")));
            var (signed, settings, config) = (transaction.ToSigned(Mainnet.Coin), transaction.Message.Settings!, asked.config);
            Assert.Equal(
                (pair.Second.Text("id"), pair.Second.Text("from"), asked.to, asked.lamports),
                (signed.Id, signed.Effect.From.Text, signed.Effect.To?.Text, $"{signed.Effect.Amount.Units}")
            );
            Assert.Equal(5000 + (config.priorityFeeLamports ?? 0), signed.Effect.Fee.Units);
            Assert.Equal(
                (config.computeUnitLimit, config.loadedAccountsDataSizeLimit, config.heapSize),
                (settings.ComputeLimit, settings.DataLimit, settings.HeapSize)
            );
            transaction.Explain(Plain).Covers(transaction.Bytes.Length);
            Assert.Equal(asked.memo, transaction.Explain(Plain).ValueOf("text"));
        });
        Seeded
            .Mutations([.. made.Select(one => Convert.FromBase64String(one.Text("raw"))).OrderBy(bytes => bytes.Length).Take(4)])
            .NeverCrashes(bytes => Transaction.Read(bytes).Explain(Plain).Covers(bytes.Length), count: 500);
    }

    [Theory]
    [InlineData("TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA")]
    [InlineData("TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb")]
    public async Task InstructionsOfSplTokenArePutIntoWords(string program)
    {
        var keys = Samples.Keys.Take(3).ConvertAll(key => key.Text);
        var (a, b, c, me) = (keys[0], keys[1], keys[2], Base58.Encode(Ed25519.PublicKey(new byte[32])));
        var made = (
            await AskAsync(
                "tokens",
                [
                    new
                    {
                        seed = Hex.Encode(new byte[32]),
                        a,
                        b,
                        c,
                        program,
                    },
                ]
            )
        )[0];
        var sentences = new Dictionary<string, string>
        {
            ["transferChecked"] = $"pay 10.5 TOKEN of mint {b} from {me} to token account {c}",
            ["transfer"] = $"move {ulong.MaxValue} base units from token account {a} to token account {b}",
            ["approve"] = $"let {b} take 7 base units from token account {a}",
            ["mintTo"] = $"mint 9 base units of {a} into token account {b}",
            ["burnChecked"] = $"destroy 0.5 TOKEN of {b} in token account {a}",
            ["close"] = $"close token account {a}, and pay its SOL to {b}",
            ["mint"] = $"make {a} a mint with 6 decimals, mint authority {b} and freeze authority nobody",
            ["revoke"] = $"set the mint authority of {a} to nobody",
            ["handOver"] = $"set the owner authority of {a} to {b}",
            ["associated"] = $"create the token account of {b} for mint {c}, unless it exists",
            ["pointer"] = $"say that the metadata of {a} is in {b}",
            ["metadata"] = $"give {a} the name \"Né\", the symbol \"N\" and the URI \"u\"",
        };

        Assert.All(sentences, expected =>
        {
            var transaction = Transaction.Parse(made.Text(expected.Key));
            var explanation = transaction.Explain(Plain);
            explanation.Covers(transaction.Bytes.Length);
            Assert.Equal(expected.Value, explanation.ValueOf("instruction 1"));
            Assert.Equal(expected.Key is "approve" or "handOver" ? 1 : 0, explanation.Warnings.Count);
        });
        var effect = Transaction.Parse(made.Text("transferChecked")).Message.EffectOf(Plain);
        Assert.Equal((c, "10.5", b), (effect.To?.Text, effect.Amount.ToDecimal(), effect.Amount.Asset.Token));
    }

    [Fact]
    public void ADamagedTransactionIsExplainedOrRefusedButNeverPasses()
    {
        var originals = MadeUp().ConvertAll(transaction => transaction.Bytes);
        Seeded
            .Mutations([.. originals])
            .NeverCrashes(
                bytes =>
                {
                    var transaction = Transaction.Read(bytes);
                    transaction.Explain(Plain).Covers(bytes.Length);
                    transaction.ToSigned(Mainnet.Coin);
                    Assert.Contains(bytes, originals);
                },
                count: 1000
            );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(65)]
    public void AnUnknownVersionIsNamed(int offset)
    {
        var bytes = MadeUp()[0].Bytes;
        bytes[offset] = 0x87;
        Assert.Contains("version 7", Refused("unknown-version", () => Transaction.Read(bytes)));
    }

    [Theory]
    [InlineData("8000")]
    [InlineData("ffff04")]
    [InlineData("808080")]
    public void ALengthMustBeInItsShortestForm(string hex) =>
        Refused("bad-transaction", () => new WireReader(Convert.FromHexString(hex)).Compact("it"));

    [Fact]
    public void TheLimitIs1232Bytes()
    {
        // Signature 65, header 3, two accounts 65, blockhash 32, one instruction 1 + 1 + 1 + 2: 170 bytes around the memo.
        var payer = Samples.Keys.Take(1)[0];
        Assert.Equal(1232, With(1062).Bytes.Length);
        Assert.Contains("1233 bytes", Refused("transaction-too-large", () => With(1063)));

        Transaction With(int memo) => Transaction.Unsigned(Message.Compile(payer, [MemoProgram.Write(new string('m', memo))], payer));
    }
}
