using System.Text.Json.Nodes;
using Satchel.Ethereum;

namespace Satchel.Cli;

internal static class ContractAddressCommand
{
    private const long MaxListed = 100_000;
    private const long DefaultSearched = 2_000_000;
    private const int MaxInitCodeText = 1 << 20;

    public static SatchelCommand Create()
    {
        var deployer = Parts.Required("DEPLOYER", "The account or contract that deploys.");
        var nonce = Parts.Number("--nonce", "N", "The first nonce. Without it, the node of -n is asked for the next.", 0, long.MaxValue);
        var count = Parts.Number(
            "--count",
            "N",
            $"How many nonces to list (1), or with --find to search ({DefaultSearched:N0}).",
            1,
            1_000_000_000
        );
        var salt = Parts.Text("--salt", "HEX", "For CREATE2: up to 32 bytes, padded on the left.");
        var initCode = Parts.Text("--init-code", "HEX|FILE", "For CREATE2: the creation code with its arguments.");
        var find = Parts.Text("--find", "ADDRESS", "Find the nonce that gives this address. With -n, also say whether it has passed.");
        return new(
            "contract-address",
            "Work out where contracts will be deployed.",
            [
                "satchel eth contract-address DEPLOYER --nonce 0 --count 3",
                "satchel eth contract-address DEPLOYER --salt 0x01 --init-code 0x33ff",
                "satchel eth contract-address DEPLOYER --find ADDRESS -n sepolia",
            ],
            [deployer, nonce, count, salt, initCode, find],
            async run =>
            {
                _ = run.NamedNetwork is null ? null : run.OfflineNetwork<EthereumChain>();
                var from = EthereumAddress.Parse(run.Get(deployer));
                if ((run.Get(salt) ?? run.Get(initCode)) is not null)
                {
                    return
                        run.Get(salt) is { } saltText
                        && run.Get(initCode) is { } code
                        && (run.Get(nonce) ?? run.Get(count)) is null
                        && run.Get(find) is null
                        ? Print(run, [(null, Create2(run, from, saltText, code))])
                        : throw SatchelException.BadInput(
                            "usage",
                            "CREATE2 takes both --salt and --init-code, and none of --nonce, --count and --find."
                        );
                }

                if (run.Get(find) is { } wanted)
                {
                    return await FindAsync(
                        run,
                        from,
                        EthereumAddress.Parse(wanted),
                        (ulong)(run.Get(nonce) ?? 0),
                        run.Get(count) ?? DefaultSearched
                    );
                }

                if (run.Get(count) > MaxListed || (run.Get(nonce) is null && run.NamedNetwork is null))
                {
                    throw SatchelException.BadInput(
                        "usage",
                        run.Get(count) > MaxListed
                            ? $"At most {MaxListed:N0} addresses are listed at once."
                            : "Give --nonce, or -n to ask a node for the next one."
                    );
                }

                var first = (ulong?)run.Get(nonce) ?? await NextNonceAsync(run, from, BlockTag.Pending);
                return Print(
                    run,
                    [
                        .. Enumerable
                            .Range(0, (int)(run.Get(count) ?? 1))
                            .Select(step => first + (ulong)step)
                            .Select(at => ((ulong?)at, ContractAddress.Create(from, at))),
                    ]
                );
            }
        );
    }

    private static Address Create2(Invocation run, Address deployer, string saltText, string code)
    {
        var salt =
            saltText.StartsWith("0x", StringComparison.OrdinalIgnoreCase) || saltText.Length == 2 * Word.Length
                ? Hex.Parse(saltText.Length % 2 == 0 ? saltText : "0" + saltText[2..], "The salt")
                : throw SatchelException.BadInput(
                    "bad-hex",
                    "Write the salt as hex with 0x, so that it cannot be taken for a decimal number."
                );
        return salt.Length <= Word.Length
            ? ContractAddress.Create2(
                deployer,
                Word.Of(Word.ToNumber(salt)),
                Keccak.Hash(Hex.Parse(run.TextOrFile(code, MaxInitCodeText, "The init code"), "The init code"))
            )
            : throw SatchelException.BadInput("bad-hex", $"The salt has {salt.Length} bytes; the most is {Word.Length}.");
    }

    private static async Task<int> FindAsync(Invocation run, Address deployer, Address wanted, ulong first, long count)
    {
        var nonce = ContractAddress.FindNonce(deployer, wanted, first, count, run.Cancellation)
            ?? throw SatchelException.Failed(
                "not-found",
                $"No nonce from {first} to {first + (ulong)count - 1} of that deployer gives {wanted}. Search further with --nonce and --count."
            );
        ulong? next = run.NamedNetwork is null ? null : await NextNonceAsync(run, deployer, BlockTag.Latest);
        var json = ToJson([(nonce, wanted)]);
        (json["nonce"], json["next"], json["passed"]) = (nonce, next, next is null ? null : nonce < next);
        return run.Printer.Result(json, page => page.Line(
                $"Nonce {nonce} gives {wanted}.",
                next is null ? ""
                    : nonce < next ? new Run($" It has passed: the next is {next}.", Style.Caution)
                    : $" It is still to come: the next is {next}."
            ));
    }

    private static async Task<ulong> NextNonceAsync(Invocation run, Address deployer, BlockTag block) =>
        await (await run.EthereumAsync()).Node.NonceAsync(deployer, block, run.Cancellation);

    private static JsonObject ToJson((ulong? Nonce, Address Address)[] addresses) =>
        new() { ["addresses"] = addresses.ToJson(found => new JsonObject { ["nonce"] = found.Nonce, ["address"] = found.Address.Text }) };

    private static int Print(Invocation run, (ulong? Nonce, Address Address)[] addresses) =>
        run.Printer.Result(ToJson(addresses), page =>
            page.Columns(
                [
                    .. addresses.Select(found =>
                        found.Nonce is null
                            ? new Run[] { found.Address.Text }
                            : [new Run($"nonce {found.Nonce}", Style.Faint), found.Address.Text]
                    ),
                ],
                ""
            )
        );
}
