namespace Satchel.Wallet;

/// <summary>A payee or payment link, and an amount, as a person gave them. The payee is checked at once, before any node is asked.</summary>
internal sealed class TypedPayment
{
    private readonly Payee _payee;
    private readonly string _amount;

    /// <param name="network">Where to pay.</param>
    /// <param name="to">An address or a link.</param>
    /// <param name="amount">With or without a unit; <c>max</c>; or empty, for the amount that the link asks for.</param>
    public TypedPayment(Network network, string to, string amount)
    {
        _amount = amount.Trim();
        _payee = _amount.Length > 0 || to.Contains(':') ? network.Chain.ParsePayee(network, to) : throw NoAmount();
    }

    public Address To => _payee.Address;

    /// <summary>Null for all that can be sent.</summary>
    public Amount? AmountIn(Asset asset)
    {
        var asked =
            _amount.Length == 0 ? _payee.Amount ?? throw NoAmount()
            : _amount.Equals("max", StringComparison.OrdinalIgnoreCase) ? (Amount?)null
            : Amount.Parse(_amount, asset);
        return _payee.Amount is { } linked && linked != asked
            ? throw SatchelException.BadInput(
                "ambiguous-amount",
                $"The link asks for {linked}, and you gave another amount. Leave out one of them."
            )
            : asked;
    }

    private static SatchelException NoAmount() =>
        SatchelException.BadInput("usage", "The amount is missing. Give one after the payee, such as 1.5, or max.");
}
