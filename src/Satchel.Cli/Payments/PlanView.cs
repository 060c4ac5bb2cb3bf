using System.Text.Json.Nodes;
using Satchel.Wallet;

namespace Satchel.Cli;

/// <summary>Shows what is about to be signed.</summary>
internal static class PlanView
{
    public static JsonObject ToJson(this Plan plan, Network network) =>
        new JsonObject
        {
            ["id"] = null,
            ["status"] = "planned",
            ["network"] = network.Name,
            ["from"] = plan.Effect.From.Text,
            ["to"] = plan.Effect.To?.Text,
            ["amount"] = plan.Effect.Amount.ToDecimal(),
            ["symbol"] = plan.Effect.Amount.Asset.Symbol,
            ["token"] = plan.Effect.Amount.Asset.Token,
            ["fee"] = plan.Effect.Fee.ToDecimal(),
            ["balanceAfter"] = plan.BalanceAfter.ToDecimal(),
            ["warnings"] = plan.Warnings.ToJson(warning => warning),
            ["explanation"] = plan.Explanation.ToJson(),
        }.With(plan.Facts);

    public static void Plan(this Page page, Plan plan, Network network, bool everyField)
    {
        page.PlanTitle(network);
        page.Facts(plan.Statement(), "  ");
        if (everyField)
        {
            page.Line();
            page.Tree(plan.Explanation.Fields, indent: "  ");
        }

        page.Warnings(plan.Warnings);
    }

    public static void PlanTitle(this Page page, Network network) =>
        page.Line(
            new Run($"Plan on {network}", Style.Strong),
            network.Kind == NetworkKind.Main ? new Run("  REAL MONEY", Style.Bad) : new Run("  (test coins)", Style.Faint)
        );

    /// <summary>Shows work of several transactions as one plan, and returns only if the user agrees to it.</summary>
    public static void ConfirmAll(this Invocation run, IEnumerable<Fact> facts, IReadOnlyList<string> warnings)
    {
        if (run.ShowsPlans)
        {
            run.Printer.Aside.PlanTitle(run.Network);
            run.Printer.Aside.Facts(facts, "  ");
        }

        foreach (var warning in warnings)
        {
            run.Printer.Warn(warning);
        }

        run.Prompts.Confirm("Sign and send all this?", "Nothing was signed or sent.");
    }

    public static void Warnings(this Page page, IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            page.Line(new Run("warning: ", Style.Caution), warning);
        }
    }
}
