using System.Security.Cryptography;
using Satchel.Keys;

namespace Satchel.Cli.Tests;

/// <summary>Transactions that web3.js signs, and whose bytes alone do not say what they pay or how long they last.</summary>
public sealed class ForeignTransactionTests : IAsyncLifetime
{
    private const string TableProgram = "AddressLookupTab1e1111111111111111111111111";

    private readonly byte[] _seed = RandomNumberGenerator.GetBytes(32);
    private Issuer _issuer = null!;

    private string Signer => Base58.Encode(Ed25519.PublicKey(_seed));

    public async ValueTask InitializeAsync()
    {
        _issuer = await Issuer.StartAsync();
        await _issuer.Svm.AirdropAsync(Signer, 2_000_000_000);
    }

    public ValueTask DisposeAsync()
    {
        _issuer?.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task APayeeInALookupTableIsFound()
    {
        // A table's state: its kind, that it is not deactivated, the slot and place of its last extension, and no authority.
        byte[] state = [1, 0, 0, 0, .. Enumerable.Repeat((byte)0xFF, 8), .. new byte[8], 1, .. new byte[35]];
        var table = await AccountAsync(TableProgram, [.. state, .. Key(Issuer.Payee)]);

        var sent = await _issuer.User.JsonAsync("broadcast", await SignAsync(1_250_000_000, table: table));

        Assert.Equal(("1.25", "SOL", Issuer.Payee), (sent.Text("amount"), sent.Text("symbol"), sent.Text("to")));
        Assert.Equal(1_250_000_000UL, await _issuer.Svm.BalanceAsync(Issuer.Payee));
    }

    [Fact]
    public async Task APlainTokenTransferHasItsAmountAndToken()
    {
        var mint = await _issuer.TokenAsync();
        await _issuer.User.JsonAsync("send", Signer, "10", "--token", mint);
        await _issuer.User.JsonAsync("send", Issuer.Payee, "1", "--token", mint);

        var sent = await _issuer.User.JsonAsync("broadcast", await SignAsync(250, mint: mint));

        Assert.Equal(("2.5", mint, Issuer.Payee), (sent.Text("amount"), sent.Text("token"), sent.Text("to")));
    }

    [Fact]
    public async Task ADurableTransactionIsDroppedOnceItsNonceIsAdvanced()
    {
        var value = RandomNumberGenerator.GetBytes(32);
        var nonce = await AccountAsync(LiteSvm.SystemProgram, NonceState(value));
        var raw = await SignAsync(1_000_000_000, nonce: nonce, blockhash: Base58.Encode(value));
        var id = Base58.Encode(Convert.FromBase64String(raw).AsSpan(1, 64));
        using var swallowing = LocalServer.Proxy(_issuer.Svm.Url, request =>
            request.Method == "sendTransaction" ? request.Result(id) : null
        );
        _issuer.User.Options = ["-n", "solana-local", "--url", swallowing.Url];
        await _issuer.User.JsonAsync("broadcast", raw, "--no-wait");
        await _issuer.Svm.ExpireBlockhashAsync();
        Assert.Equal(1, (await _issuer.User.JsonAsync("pending")).GetProperty("open").GetInt32());

        await _issuer.Svm.SetAccountAsync(nonce, 10_000_000, data: NonceState(RandomNumberGenerator.GetBytes(32)));
        await _issuer.Svm.AdvanceAsync(1);

        Assert.Equal("dropped", Assert.Single((await _issuer.User.JsonAsync("pending")).Items("payments")).Text("state"));

        // Its version, that it is initialised, its authority, the nonce, and the fee for a signature.
        byte[] NonceState(byte[] stored) => [1, 0, 0, 0, 1, 0, 0, 0, .. Key(Signer), .. stored, 0x88, 0x13, .. new byte[6]];
    }

    private static byte[] Key(string address) => NBitcoin.DataEncoders.Encoders.Base58.DecodeData(address);

    private async Task<string> AccountAsync(string owner, byte[] data)
    {
        var address = Base58.Encode(Ed25519.PublicKey(RandomNumberGenerator.GetBytes(32)));
        await _issuer.Svm.SetAccountAsync(address, 10_000_000, owner, data);
        return address;
    }

    private async Task<string> SignAsync(
        long lamports,
        string? table = null,
        string? mint = null,
        string? nonce = null,
        string? blockhash = null
    )
    {
        blockhash ??= (await _issuer.Svm.CallAsync("getLatestBlockhash")).GetProperty("value").Text("blockhash");
        var transfer = new
        {
            seed = Hex.Encode(_seed),
            to = Issuer.Payee,
            blockhash,
            lamports,
            table,
            mint,
            nonce,
        };
        return (await Peers.OracleAsync("solana-transactions", new { kind = "transfer", cases = new[] { transfer } }))[0].GetString()!;
    }
}
