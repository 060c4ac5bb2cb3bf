using Satchel.Keys;

namespace Satchel.Solana;

/// <summary>Puts a transaction into words, field by field.</summary>
internal static class TransactionExplanation
{
    public const string BlockhashField = "recent blockhash";

    /// <summary>A transaction as it travels. Each signature is checked.</summary>
    public static Explanation Explain(this Transaction transaction, Glossary glossary)
    {
        var (message, fields, warnings) = (transaction.Message, new FieldList(0), new List<string>());
        if (message.Version == MessageVersion.V1)
        {
            fields.AddMessage(message, glossary);
            AddSignatures();
        }
        else
        {
            fields.Count("signature count", transaction.Signatures.Count);
            AddSignatures();
            fields.AddMessage(message, glossary);
        }

        return new Explanation("solana-transaction", Summary(message, glossary), fields.Fields)
        {
            Id = transaction.Signatures[0].AsSpan().ContainsAnyExcept((byte)0) ? transaction.Id : null,
            Warnings = [.. warnings, .. Warnings(message, glossary)],
        };

        void AddSignatures()
        {
            foreach (var (index, signature) in transaction.Signatures.Index())
            {
                var state =
                    !signature.AsSpan().ContainsAnyExcept((byte)0) ? "missing"
                    : transaction.IsSignedBy(index) ? "valid"
                    : "invalid";
                var note = $"Ed25519 by {message.Keys[index]} over the message.{(index == 0 ? " It is also the transaction's id." : "")}";
                fields.Add("signature", state == "missing" ? "(missing)" : $"{Base58.Encode(signature)} ({state})", signature.Length, note);
                warnings.AddRange(state == "valid" ? [] : [$"The signature of {message.Keys[index]} is {state}."]);
            }
        }
    }

    /// <summary>The bytes that are signed.</summary>
    public static Explanation Explain(this Message message, Glossary glossary)
    {
        var fields = new FieldList(0);
        fields.AddMessage(message, glossary);
        return new Explanation("solana-message", Summary(message, glossary), fields.Fields) { Warnings = [.. Warnings(message, glossary)] };
    }

    private static string Summary(Message message, Glossary glossary)
    {
        const int Shown = 3;
        var work = message.Calls().Where(call => call.Program != ProgramIds.ComputeBudget).ToList();
        var steps = work.Count == 0 ? "do nothing" : string.Join("; ", work.Take(Shown).Select(call => call.Sentence(glossary)));
        var fee = glossary.Coin.FromUnits(ComputeBudget.FeeOf(message));
        return $"For a fee of {fee}, {message.Payer} asks to {steps}{(work.Count > Shown ? $"; and {work.Count - Shown} more" : "")}.";
    }

    private static IEnumerable<string> Warnings(Message message, Glossary glossary) =>
        message
            .Calls()
            .Where(call => call.GrantsControl())
            .Select(call => $"It gives control away: {call.Sentence(glossary)}.")
            .Concat(
                message.IsDurable() ? ["It uses a durable nonce: it never expires, and whoever holds it can submit it at any time."] : []
            );

    private static void AddMessage(this FieldList fields, Message message, Glossary glossary)
    {
        if (message.Version != MessageVersion.Legacy)
        {
            fields.Add(
                "version",
                message.Version == MessageVersion.V0 ? "0" : "1",
                1,
                "The top bit marks a version; legacy messages have none."
            );
        }

        var header = message.Header;
        fields.Group("header", $"{header.Signers} to sign", "Says which of the accounts sign and which may change.", parts =>
        {
            parts.Add("signers", $"{header.Signers}", 1, "So many of the first accounts must sign.");
            parts.Add("read-only signers", $"{header.ReadOnlySigners}", 1, "So many of the last signers cannot change.");
            parts.Add("read-only others", $"{header.ReadOnlyOthers}", 1, "So many of the last accounts cannot change.");
        });
        if (message.Settings is { } settings)
        {
            fields.AddVersion1Body(message, settings, glossary);
            return;
        }

        fields.Count("account count", message.Keys.Count);
        fields.AddKeys(message);
        fields.AddBlockhash(message);
        fields.Count(
            "instruction count",
            message.Instructions.Count,
            "They run in order. If one fails, all are undone and the fee is kept."
        );
        foreach (var (index, call) in message.Calls().Index())
        {
            fields.Group($"instruction {index + 1}", call.Sentence(glossary), null, parts =>
            {
                parts.AddProgram(call);
                parts.Count("account count", call.Instruction.Accounts.Length);
                parts.AddAccounts(call);
                parts.Count("data length", call.Instruction.Data.Length);
                parts.AddData(call, glossary);
            });
        }

        if (message.Version == MessageVersion.V0)
        {
            fields.AddLookups(message);
        }
    }

    private static void AddVersion1Body(this FieldList fields, Message message, MessageSettings settings, Glossary glossary)
    {
        fields.Add("settings mask", $"0x{settings.Mask:x2}", 4, "Which settings follow the accounts.");
        fields.AddBlockhash(message);
        fields.Add("instruction count", $"{message.Instructions.Count}", 1);
        fields.Add("account count", $"{message.Keys.Count}", 1);
        fields.AddKeys(message);
        if (settings.PriorityFee is { } fee)
        {
            fields.Add("priority fee", $"{glossary.Coin.FromUnits(fee)}", 8, "Paid on top of the fee for each signature.");
        }

        (string Name, uint? Value)[] limits =
        [
            ("compute limit", settings.ComputeLimit),
            ("account data limit", settings.DataLimit),
            ("heap size", settings.HeapSize),
        ];
        foreach (var (name, value) in limits.Where(limit => limit.Value is not null))
        {
            fields.Add(name, $"{value}", 4);
        }

        var calls = message.Calls();
        foreach (var (index, call) in calls.Index())
        {
            fields.Group($"head of instruction {index + 1}", call.Name ?? "unknown", null, parts =>
            {
                parts.AddProgram(call);
                parts.Add("account count", $"{call.Instruction.Accounts.Length}", 1);
                parts.Add("data length", $"{call.Instruction.Data.Length}", 2);
            });
        }

        foreach (var (index, call) in calls.Index())
        {
            fields.Group($"instruction {index + 1}", call.Sentence(glossary), null, parts =>
            {
                parts.AddAccounts(call);
                parts.AddData(call, glossary);
            });
        }
    }

    private static void AddKeys(this FieldList fields, Message message)
    {
        foreach (var (index, key) in message.Keys.Index())
        {
            var role =
                index == 0 ? "pays the fee, signs"
                : index < message.Header.Signers ? "signs"
                : ProgramIds.NameOf(key) is { } name ? $"{name} program"
                : null;
            var access = message.IsWritable(index) ? "writable" : "read-only";
            fields.Add($"account #{index}", $"{key} ({(role is null ? "" : role + ", ")}{access})", Pubkey.Size);
        }
    }

    private static void AddBlockhash(this FieldList fields, Message message) =>
        fields.Add(
            message.IsDurable() ? "durable nonce" : BlockhashField,
            message.Blockhash.Text,
            Pubkey.Size,
            message.IsDurable()
                ? "The transaction is valid while the nonce account holds this."
                : "The transaction expires 150 blocks after this one."
        );

    private static void AddLookups(this FieldList fields, Message message)
    {
        fields.Count("lookup count", message.Lookups.Count, "Tables on the chain from which further accounts are taken, at a byte each.");
        foreach (var (index, lookup) in message.Lookups.Index())
        {
            fields.Group($"lookup {index + 1}", $"{lookup.Writable.Length} writable, {lookup.ReadOnly.Length} read-only", null, parts =>
            {
                parts.Add("table", lookup.Table.Text, Pubkey.Size);
                foreach (var (kind, entries) in new[] { ("writable", lookup.Writable), ("read-only", lookup.ReadOnly) })
                {
                    parts.Count($"{kind} count", entries.Length);
                    parts.Add($"{kind} entries", entries.Length == 0 ? "(none)" : string.Join(", ", entries), entries.Length);
                }
            });
        }
    }
}
