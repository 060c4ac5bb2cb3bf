using System.Text;

namespace Satchel.Web.Tests;

public sealed class ExamplesTests
{
    [Fact]
    public void EachExampleIsWhatItsNameSays() =>
        Assert.Equal(
            [
                ("Bitcoin payment", "bitcoin-transaction", false),
                ("Bitcoin's first block", "bitcoin-block", false),
                ("Ethereum token", "ethereum-transaction", false),
                ("Solana payment", "solana-transaction", false),
                ("Groat payment", "groat-payment", false),
                ("Address", "groat-address", false),
                ("Recovery phrase", "phrase", false),
                ("Cut short", "bitcoin-transaction", true),
            ],
            from example in Examples.All
            let found = new Explainer().Explain(Encoding.UTF8.GetBytes(example.Text())).Explanation
            select (example.Name, found.Kind, found.Fault is not null)
        );
}
