// Pays on any network. The first run restores the wallet from a phrase on standard input; later runs use the stored one.
using Satchel.Core;
using Satchel.Keys;
using Satchel.Wallet;

if (args is not [var folder, var name, var to, var amount, ..] || Environment.GetEnvironmentVariable("SATCHEL_PASSWORD") is not { } typed)
{
    Console.Error.WriteLine("Usage: Pay FOLDER NETWORK TO AMOUNT [URL] < phrase.txt, with the wallet's password in SATCHEL_PASSWORD");
    return 2;
}

try
{
    var home = new Home(folder);
    var (vault, network) = (new Vault(home), home.Networks.Get(name));
    using var password = Secret.FromText(typed);
    using var phrase = vault.List().Any(stored => stored.Name == "payer") ? null : Phrase.Parse(Console.In.ReadToEnd());
    var wallet = phrase is null ? vault.Open("payer") : vault.Create("payer", phrase, passphrase: null, password);
    var from = wallet.AccountOf(network, scheme: null, index: 0, () => Secret.Copy(password.Bytes));
    var request = new PaymentRequest(from, network.Chain.ParseAddress(network, to), network.Coin, Amount.Parse(amount, network.Coin));

    await using var client = await network.Chain.ConnectAsync(home.ConnectionTo(network, args.ElementAtOrDefault(4)), default);
    var payments = new Payments(home, client);
    var spend = await payments.SendAsync(request, new SpendSettings(() => wallet.Unlock(password)), default);
    var entry = await payments.WaitAsync(spend.Entry!, PaymentState.Confirmed, TimeSpan.FromMinutes(2), default);
    Console.WriteLine($"{entry.Id} from {from.Address}: {entry.Standing.State}");

    // Report first, and acknowledge only a known outcome. Until then a rerun pays nothing, and follows this same payment.
    await payments.AcknowledgeAsync(entry.Standing.IsSettled ? [entry] : [], default);
    return entry.Standing.State == PaymentState.Confirmed ? 0
        : entry.IsInFlight ? 3
        : 1;
}
catch (SatchelException error)
{
    Console.Error.WriteLine($"{error.Code}: {error.Message}");
    return (int)error.Kind;
}
