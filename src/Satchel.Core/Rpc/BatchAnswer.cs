namespace Satchel.Core;

/// <summary>What one call came to. In a batch, one may fail while the others succeed.</summary>
internal sealed class BatchAnswer(Reply result, RpcException? error)
{
    public RpcException? Error => error;

    /// <summary>The result; throws the node's error if there is none.</summary>
    public Reply Value => error is null ? result : throw error;
}
