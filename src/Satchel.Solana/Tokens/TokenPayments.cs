using System.Numerics;

namespace Satchel.Solana;

/// <summary>The everyday commands' work with tokens.</summary>
internal sealed class TokenPayments(SolanaClient client)
{
    /// <summary>How many of the payer's token accounts one payment draws on. More might not fit a transaction.</summary>
    private const int MaxSources = 8;

    private readonly TokenReader _reader = new(client);

    public async Task<Asset> TokenAsync(string token, CancellationToken cancellation) => (await _reader.MintAsync(token, cancellation)).Asset;

    /// <summary>What an owner has in all its accounts; or, since a token account can be paid, what that account has.</summary>
    public async Task<Balance> BalanceAsync(Address address, Asset asset, CancellationToken cancellation)
    {
        var (holder, mint) = (Pubkey.Of(address), Pubkey.Parse(asset.Token!));
        var accounts = TokenAccount.Read(holder, await client.Node.AccountAsync(holder, cancellation)) is { } itself && itself.Mint == mint
            ? [itself]
            : (await _reader.AccountsAsync(holder, mint, cancellation)).Accounts;
        return new Balance(TokenReader.Total(asset, accounts), asset.Zero);
    }

    public async Task<Plan> PlanAsync(PaymentRequest request, IReadOnlyList<SignedTransaction> inFlight, CancellationToken cancellation)
    {
        var (payer, asset) = (Pubkey.Of(request.From.Address), request.Asset);
        var mint = await _reader.MintAsync(asset.Token!, cancellation);
        if (mint.Asset.Decimals != asset.Decimals)
        {
            throw SatchelException.Failed(
                "token-changed", $"{mint.Key} has {mint.Asset.Decimals} decimals, not {asset.Decimals}. Nothing was signed. Look it up again.");
        }

        var (token, warnings) = (new TokenInstructions(mint), TransferTerms.Check(mint));
        var payee = await TokenPayee.FindAsync(client.Node, token, payer, Pubkey.Of(request.To), request.Options, cancellation);
        if (payee.RequiresMemo && !request.Options.Has(MemoProgram.Option))
        {
            throw SatchelException.BadInput(
                "memo-required", "The payee's token account takes no payment without a memo. Ask what it must say, and add --memo.");
        }

        var (accounts, slot) = await _reader.AccountsAsync(payer, mint.Key, cancellation);
        var free = Unpromised(accounts, await Purse.OutstandingAsync(client.Node, payer, slot, inFlight, cancellation));
        var amount = Resolve(request, accounts, free, warnings);
        var transfers = Draw(free, amount).Select(part => token.Transfer(part.Key, payee.Account, payer, part.Units));
        var draft = new Draft(request.From, [.. payee.Preparation, .. transfers], request.Options)
        {
            TokenBalance = TokenReader.Total(asset, free),
            Facts = [payee.Fact],
            Warnings = payee.Owner == payer ? [.. warnings, "This pays the account itself, and so only costs the fee."] : warnings,
        };
        return await client.Planner.PlanAsync(draft, inFlight, cancellation);
    }

    /// <summary>The accounts that can pay, fullest first, less what transactions in flight will take from each.</summary>
    private static List<TokenAccount> Unpromised(IEnumerable<TokenAccount> accounts, IEnumerable<SignedTransaction> outstanding)
    {
        var debits = outstanding.SelectMany(signed => signed.Message().Calls())
            .Where(call => ProgramIds.IsToken(call.Program) && call.Name is not ("Approve" or "ApproveChecked") && call.Argument("amount") is not null)
            .ToLookup(call => call.Account("source"), call => call.Number("amount"));
        return [.. accounts.Where(account => !account.IsFrozen)
            .Select(account => account with { Units = debits[account.Key].Aggregate(account.Units, (left, debit) => left - Math.Min(left, debit)) })
            .OrderByDescending(account => account.Units).ThenBy(account => account.Key.Text, StringComparer.Ordinal)];
    }

    private static Amount Resolve(PaymentRequest request, IReadOnlyList<TokenAccount> accounts, List<TokenAccount> free, List<string> warnings)
    {
        var asset = request.Asset;
        var (frozen, usable) = (TokenReader.Total(asset, accounts.Where(account => account.IsFrozen)), TokenReader.Total(asset, free));
        if (!frozen.IsZero)
        {
            var why = $"{frozen} of the balance is frozen, and only the token's issuer can thaw it.";
            warnings.Add(usable.IsZero || request.Amount > usable
                ? throw SatchelException.Failed("token-frozen", $"{why} The most that can be sent is {usable}.")
                : why);
        }

        var balance = TokenReader.Total(asset, accounts) - frozen;
        return Funds.Resolve(request.Amount, balance, balance - usable, asset.Zero);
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

        return left.IsZero ? parts : throw SatchelException.Failed(
            "scattered-tokens",
            $"These tokens lie in more than {MaxSources} accounts. Send at most {TokenReader.Total(amount.Asset, parts)}, and then the rest.");
    }
}
