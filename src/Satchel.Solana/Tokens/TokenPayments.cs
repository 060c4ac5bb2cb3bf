using System.Numerics;

namespace Satchel.Solana;

/// <summary>The everyday commands' work with tokens.</summary>
internal sealed class TokenPayments(SolanaClient client)
{
    /// <summary>How many of the payer's token accounts one payment draws on. More might not fit a transaction.</summary>
    private const int MaxSources = 8;

    private readonly TokenReader _reader = new(client);

    public async Task<Asset> TokenAsync(string token, CancellationToken cancellation) =>
        (await _reader.MintAsync(token, cancellation)).Asset;

    /// <summary>What an owner has in all its accounts; or, since a token account can be paid, what that account has.</summary>
    public async Task<Balance> BalanceAsync(Address address, Asset asset, CancellationToken cancellation)
    {
        var (holder, mint) = (Pubkey.Of(address), Pubkey.Parse(asset.Token!));
        var accounts =
            TokenAccount.Read(holder, await client.Node.AccountAsync(holder, cancellation)) is { } itself && itself.Mint == mint
                ? [itself]
                : (await _reader.AccountsAsync(holder, mint, cancellation)).Accounts;
        return new Balance(TokenReader.Total(asset, accounts), asset.Zero);
    }

    public async Task<Plan> PlanAsync(PaymentRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation)
    {
        var (payer, asset) = (Pubkey.Of(request.From.Address), request.Asset);
        var mint = await MintAsync(asset, cancellation);
        var (token, warnings) = (new TokenInstructions(mint), TransferTerms.Check(mint));
        var payee = await TokenPayee.FindAsync(client.Node, token, payer, Pubkey.Of(request.To), request.Options, cancellation);
        RequireMemo(payee, request.Options);
        var (accounts, slot) = await _reader.AccountsAsync(payer, mint.Key, cancellation);
        var free = Unpromised(accounts, await AvailableLamports.OutstandingAsync(client.Node, payer, slot, inFlight, cancellation));
        var amount = Resolve(asset, request.Amount, accounts, free, warnings);
        var transfers = Draw(free, amount).Select(part => token.Transfer(part.Key, payee.Account, payer, part.Units));
        var draft = new Draft(request.From, [.. payee.Preparation, .. transfers], request.Options)
        {
            TokenBalance = TokenReader.Total(asset, free),
            Facts = [payee.Fact],
            Warnings = payee.Owner == payer ? [.. warnings, Payees.Itself] : warnings,
        };
        return await client.Planner.PlanAsync(draft, inFlight, cancellation);
    }

    public async Task<BatchPlan> PlanBatchAsync(
        BatchRequest request,
        IReadOnlyList<SignedTransaction> inFlight,
        CancellationToken cancellation
    )
    {
        var (payer, asset, options) = (Pubkey.Of(request.From.Address), request.Asset, request.Options);
        var mint = await MintAsync(asset, cancellation);
        var (token, warnings, packer) = (new TokenInstructions(mint), TransferTerms.Check(mint), new Packer(request));
        var associated = request.Rows.Select(row => Pubkey.Of(row.To)).Distinct().ToDictionary(owner => owner, token.AccountOf);
        var found = await client.Node.AccountsByKeyAsync([mint.Key, .. associated.Keys, .. associated.Values], cancellation);
        var payees = packer.Check<TokenPayee>(key =>
        {
            var payee = TokenPayee.Of(token, payer, key, associated[key], [found[key], found[associated[key]], found[mint.Key]], options);
            RequireMemo(payee, options);
            return (payee, payee.Owner == payer ? [Payees.Itself] : []);
        });
        if (packer.Refused is { } refused)
        {
            return refused;
        }

        var (accounts, slot) = await _reader.AccountsAsync(payer, mint.Key, cancellation);
        var free = Unpromised(accounts, await AvailableLamports.OutstandingAsync(client.Node, payer, slot, inFlight, cancellation));
        Resolve(asset, request.Rows.Aggregate(asset.Zero, (sum, row) => sum + row.Amount), accounts, free, warnings);
        var blank = new Draft(request.From, [], options) { TokenBalance = TokenReader.Total(asset, free), Warnings = warnings };
        foreach (var (row, payee) in payees)
        {
            var parts = Draw(free, request.Rows[row].Amount);
            free =
            [
                .. free.Select(
                        (account, index) => index < parts.Count ? account with { Units = account.Units - parts[index].Units } : account
                    )
                    .Where(account => account.Units > 0),
            ];

            // An account that demands a memo looks for it right before each transfer.
            Instruction[] memo = payee.RequiresMemo ? [MemoProgram.Write(options.Value(MemoProgram.Option)!)] : [];
            var transfers = parts.SelectMany(part => memo.Append(token.Transfer(part.Key, payee.Account, payer, part.Units)));
            packer.Add(blank, row, payee.Preparation, [.. transfers]);
        }

        return await packer.PlanAsync(client.Planner, inFlight, cancellation);
    }

    private static void RequireMemo(TokenPayee payee, PaymentOptions options)
    {
        if (payee.RequiresMemo && !options.Has(MemoProgram.Option))
        {
            throw SatchelException.BadInput(
                "memo-required",
                "The payee's token account takes no payment without a memo. Ask what it must say, and add --memo."
            );
        }
    }

    private async Task<Mint> MintAsync(Asset asset, CancellationToken cancellation)
    {
        var mint = await _reader.MintAsync(asset.Token!, cancellation);
        if (mint.Asset.Decimals != asset.Decimals)
        {
            throw SatchelException.Failed(
                "token-changed",
                $"{mint.Key} has {mint.Asset.Decimals} decimals, not {asset.Decimals}. Nothing was signed. Look it up again."
            );
        }

        return mint;
    }

    /// <summary>The accounts that can pay, fullest first, less what transactions in flight will take from each.</summary>
    private static List<TokenAccount> Unpromised(IEnumerable<TokenAccount> accounts, IEnumerable<SignedTransaction> outstanding)
    {
        var debits = outstanding
            .SelectMany(signed => signed.Message().Calls())
            .Where(call =>
                ProgramIds.IsToken(call.Program) && call.Name is not ("Approve" or "ApproveChecked") && call.Argument("amount") is not null
            )
            .ToLookup(call => call.Account("source"), call => call.Number("amount"));
        return
        [
            .. accounts
                .Where(account => !account.IsFrozen)
                .Select(account =>
                    account with
                    {
                        Units = debits[account.Key].Aggregate(account.Units, (left, debit) => left - Math.Min(left, debit)),
                    }
                )
                .OrderByDescending(account => account.Units)
                .ThenBy(account => account.Key.Text, StringComparer.Ordinal),
        ];
    }

    private static Amount Resolve(
        Asset asset,
        Amount? asked,
        IReadOnlyList<TokenAccount> accounts,
        List<TokenAccount> free,
        List<string> warnings
    )
    {
        var (frozen, usable) = (TokenReader.Total(asset, accounts.Where(account => account.IsFrozen)), TokenReader.Total(asset, free));
        if (!frozen.IsZero)
        {
            var why = $"{frozen} of the balance is frozen, and only the token's issuer can thaw it.";
            warnings.Add(
                usable.IsZero || asked > usable
                    ? throw SatchelException.Failed("token-frozen", $"{why} The most that can be sent is {usable}.")
                    : why
            );
        }

        var balance = TokenReader.Total(asset, accounts) - frozen;
        return Funds.Resolve(asked, balance, balance - usable, asset.Zero);
    }

    private static List<TokenAccount> Draw(List<TokenAccount> free, Amount amount)
    {
        List<TokenAccount> parts = [];
        var left = amount.Units;
        foreach (var account in free.Take(MaxSources).TakeWhile(_ => left > 0))
        {
            parts.Add(account with { Units = (ulong)BigInteger.Min(left, account.Units) });
            left -= parts[^1].Units;
        }

        return left.IsZero
            ? parts
            : throw SatchelException.Failed(
                "scattered-tokens",
                $"These tokens lie in more than {MaxSources} accounts. Send at most {TokenReader.Total(amount.Asset, parts)}, and then the rest."
            );
    }
}
