namespace Satchel.Ethereum;

/// <summary>Bytes that are no transaction, with the place where that shows.</summary>
internal sealed class BadTransactionException(Fault fault)
    : SatchelException(ErrorKind.BadInput, "bad-transaction", $"This is not an Ethereum transaction: {fault.Reason}.")
{
    public Fault Fault => fault;
}
