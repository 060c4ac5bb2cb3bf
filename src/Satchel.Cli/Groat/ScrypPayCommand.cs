using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Satchel.Groat;
using Satchel.Keys;
using Satchel.Wire;

namespace Satchel.Cli;

internal static class ScrypPayCommand
{
    private const string NoReply = "No reply ever comes, and running this again pays again.";
    private const int MaxSeedFileBytes = 4096;

    public static SatchelCommand Create()
    {
        var amount = Parts.Required("AMOUNT", "Groats, or units as in '5 units'; at most 4294.967295 groats.");
        var payee = Parts.Required("PAYEE", "The payee's public key, as 64 hex digits. An address will not do.");
        var host = Parts.Optional("HOST", "Where to send the datagram. Default: localhost.");
        var port = Parts.Optional("PORT", $"Its UDP port. Default: {ScrypDatagram.DefaultPort}.");
        var seedFile = Parts.Text("--seed-file", "FILE", "The payer's key, as 32 raw bytes. Default: .seed in the current folder.");
        return new(
            "pay",
            $"Sign a scryp payment and send it as one datagram. {NoReply}",
            ["satchel groat scryp pay 1.5 PAYEE", "satchel groat scryp pay '5 units' PAYEE 192.168.1.20 6882 --seed-file alice.seed"],
            [amount, payee, host, port, seedFile],
            async run =>
            {
                var (units, payeeKey) = (ScrypDatagram.ParseAmount(run.Get(amount)), ScrypDatagram.ParsePayee(run.Get(payee)));
                var target = await ResolveAsync(run, run.Get(host) ?? "localhost", ParsePort(run.Get(port)));
                using var key = ReadSeed(run, run.Get(seedFile) ?? ".seed");
                Confirm(run, units, payeeKey, Ed25519.PublicKey(key.Key.Bytes), target);

                // The clock is read after the question, or a slow answer would use up the payment's ten minutes.
                var payment = ScrypDatagram.Sign(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds(), units, payeeKey, key.Key.Bytes);
                Send(payment, target);
                return Report(run, payment, target);
            }
        );
    }

    private static int ParsePort(string? text) =>
        text is null ? ScrypDatagram.DefaultPort
        : ushort.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0 ? port
        : throw SatchelException.BadInput("usage", $"PORT takes a whole number from 1 to 65535, not {SafeText.Quote(text)}.");

    private static async Task<IPEndPoint> ResolveAsync(Invocation run, string text, int port)
    {
        const int NoPort = -1;
        var host = HostAndPort.Parse(text, NoPort) is { Port: NoPort } given
            ? run.Surroundings.Allowed(given with { Port = port }).Host
            : throw SatchelException.BadInput("bad-host", "Give host and port apart, as in: localhost 6882.");
        try
        {
            // No reply says which of a name's addresses listens. Nodes listen on IPv4 unless told otherwise.
            var address = ListenAddress.IpOf(host)
                ?? (await Dns.GetHostAddressesAsync(host, run.Cancellation)).MinBy(found =>
                    found.AddressFamily != AddressFamily.InterNetwork
                )
                ?? throw new SocketException((int)SocketError.HostNotFound);
            return new IPEndPoint(address, port);
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            throw SatchelException.Failed("unknown-host", $"No address was found for {SafeText.Quote(host)}. Nothing was sent.", error);
        }
    }

    private static LoneKey ReadSeed(Invocation run, string path)
    {
        var network = run.OfflineNetwork<GroatChain>();
        using var content = Secret.Take(InputFile.Read(path, MaxSeedFileBytes, "The seed file (--seed-file)"));
        return new SeedFile(network).Read(new KeyFile(content), () => throw new InvalidOperationException("A seed file has no password."))
            ?? throw SatchelException.BadInput(
                "bad-seed-file",
                $"A seed file is exactly 32 raw bytes, and {SafeText.Quote(path)} {(content.Length == 32 ? "is text" : $"has {content.Length:N0}")}. "
                    + "Write one with 'satchel wallet export NAME --format seed --out FILE'."
            );
    }

    private static void Confirm(Invocation run, uint units, byte[] payee, byte[] payer, IPEndPoint target)
    {
        if (run.ShowsPlans)
        {
            run.Printer.Aside.Facts([.. ScrypCommands.Facts("the moment of signing", units, payee, payer), new("Send to", $"{target}")]);
            run.Printer.Aside.Paragraph(
                $"The signature names no network: it pays on any that takes scryp and where the payer has funds. {NoReply}"
            );
        }

        run.Prompts.Confirm("Sign and send this?", "Nothing was signed or sent.");
    }

    private static void Send(Payment payment, IPEndPoint target)
    {
        try
        {
            using var socket = new Socket(target.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            socket.SendTo(ScrypDatagram.Of(payment), target);
        }
        catch (SocketException error)
        {
            throw SatchelException.Failed(
                "cannot-send",
                $"The datagram could not be sent to {target}: {error.Message}. Check the host.",
                error
            );
        }
    }

    private static int Report(Invocation run, Payment payment, IPEndPoint target)
    {
        var json = ScrypCommands.ToJson(payment);
        json["status"] = "sent";
        json["raw"] = Hex.Encode(payment.Bytes);
        json["sentTo"] = $"{target}";
        json["warnings"] = new[] { NoReply }.ToJson(warning => warning);
        return run.Printer.Result(json, page =>
        {
            page.Line($"Sent a datagram for {Coin.Of(payment.Terms.Amount)} to {target}. {NoReply}");
            page.Facts([
                new("Id", $"{payment.Id}"),
                new("Time", ChainTime.Format(payment.Terms.Time)),
                new("Raw", Hex.Encode(payment.Bytes)),
            ]);
            page.Line(new Run("To follow it, or to send it again without paying twice: satchel broadcast RAW --url URL", Style.Faint));
        });
    }
}
