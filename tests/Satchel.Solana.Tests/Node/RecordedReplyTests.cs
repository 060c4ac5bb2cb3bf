using System.Numerics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using static Satchel.Solana.Tests.Samples;

namespace Satchel.Solana.Tests;

public class RecordedReplyTests
{
    [Fact]
    public void EachAccountsTransfersAddUpToItsChangeOfBalance() => Assert.All(Recorded(), recorded =>
        {
            var (landed, meta) = (Read(InBase64(recorded)), recorded.Reply.GetProperty("meta"));
            Assert.Equal(recorded.Reply.GetProperty("slot").GetInt64(), landed.Slot);
            foreach (var (index, (before, after)) in meta.Items("preBalances").Zip(meta.Items("postBalances")).Index())
            {
                var fee = index == 0 ? meta.GetProperty("fee").GetInt64() : 0;
                Assert.Equal(after.GetInt64() - before.GetInt64() + fee, Net(landed, landed.Transaction.Message.KeyAt(index)!, null));
            }

            foreach (var (owner, mint) in meta.Items("postTokenBalances").Select(held => (held.Text("owner"), held.Text("mint"))))
            {
                Assert.Equal(Held("postTokenBalances") - Held("preTokenBalances"), (decimal)Net(landed, Pubkey.Parse(owner), mint));

                decimal Held(string when) =>
                    meta.Items(when)
                        .Where(held => (held.Text("owner"), held.Text("mint")) == (owner, mint))
                        .Sum(held => (decimal)JsonElement.Parse(held.GetProperty("uiTokenAmount").Text("amount")).GetUInt64());
            }
        });

    [Fact]
    public void ADamagedReplyIsAnError()
    {
        byte[][] replies = [.. MadeUp().Select(ReplyAbout)];
        Assert.All(replies, json => Assert.Equal(5000UL, Read(json).Fee));
        Seeded.Mutations(replies).NeverCrashes(json => Read(json).TransfersOf(ProgramIds.System, Plain));
    }

    [Theory]
    [InlineData("\"AccountNotFound\"", "insufficient-funds", "too little SOL for the fee")]
    [InlineData("\"WouldExceedMaxBlockCostLimit\"", "would-fail", "would exceed max block cost limit")]
    [InlineData("""{"InstructionError":[0,{"Custom":1}]}""", "insufficient-funds", "System program refused instruction 1: the account has")]
    [InlineData(
        """{"InstructionError":[1,{"Custom":17}]}""",
        "would-fail",
        "Token program refused instruction 2: the token account is frozen"
    )]
    [InlineData("""{"InstructionError":[1,"InvalidAccountData"]}""", "would-fail", "invalid account data")]
    [InlineData("""{"InstructionError":[9,{"Custom":1}]}""", "would-fail", "InstructionError")]
    [InlineData("""{"InsufficientFundsForRent":{"account_index":1}}""", "below-rent", "rent-exempt minimum")]
    public void AnErrorBecomesASentence(string error, string code, string words)
    {
        var keys = Samples.Keys.Take(2);
        var message = Message.Compile(keys[0], [SystemProgram.Transfer(keys[0], keys[1], 1), new(ProgramIds.Token, [], [])], keys[0]);

        var failure = ProgramErrors.Describe(new Reply(JsonElement.Parse(error), "err"), message, null);

        Assert.Equal(code, failure.Code);
        Assert.Contains(words, failure.Clause);
    }

    /// <summary>The replies were recorded in the encoding json, which differs from base64 in this one member.</summary>
    private static byte[] InBase64((byte[] Bytes, JsonElement Reply) recorded)
    {
        var reply = JsonObject.Create(recorded.Reply)!;
        reply["transaction"] = new JsonArray(Convert.ToBase64String(recorded.Bytes), "base64");
        return Encoding.UTF8.GetBytes(reply.ToJsonString());
    }

    /// <summary>A result of <c>getTransaction</c> with every member that is read. Its balances are arbitrary.</summary>
    private static byte[] ReplyAbout(Transaction transaction)
    {
        var (message, others) = (transaction.Message, Samples.Keys.Take(3, seed: 2));
        string Loaded(int index) => message.Lookups.Count == 0 ? "[]" : $"[\"{others[index].Text}\"]";
        string Balances(int each) => JsonSerializer.Serialize(Enumerable.Repeat(each, message.AccountCount));
        string Held(int units) =>
            $$$"""
                [{"accountIndex":2,"mint":"{{{others[2].Text}}}","owner":"{{{message.Payer.Text}}}",
                "uiTokenAmount":{"amount":"{{{units}}}","decimals":6}}]
                """;
        return Encoding.UTF8.GetBytes(
            $$$"""
            {"slot":9,"blockTime":1700000000,"transaction":["{{{transaction.Base64}}}","base64"],
            "meta":{"err":null,"fee":5000,"preBalances":{{{Balances(9000)}}},"postBalances":{{{Balances(4000)}}},
            "preTokenBalances":{{{Held(10)}}},"postTokenBalances":{{{Held(3)}}},
            "loadedAddresses":{"writable":{{{Loaded(0)}}},"readonly":{{{Loaded(1)}}}},"logMessages":[]}}
            """
        );
    }

    private static LandedTransaction Read(byte[] json) =>
        LandedTransaction.Read(Reply.TryParse(json, "reply") ?? throw EndpointException.BadReply("it is not JSON"));

    private static BigInteger Net(LandedTransaction landed, Pubkey holder, string? token) =>
        landed
            .TransfersOf(holder, Plain)
            .Where(row => row.Amount.Asset.Token == token && row.From != row.To)
            .Aggregate(BigInteger.Zero, (sum, row) => row.To == holder.Address ? sum + row.Amount.Units : sum - row.Amount.Units);
}
