namespace Satchel.Core;

/// <summary>An address, and the amount that a payment link asks for there.</summary>
public sealed record Payee(Address Address, Amount? Amount);
