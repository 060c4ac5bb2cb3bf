namespace Satchel.Core;

/// <summary>A chain on which a message can also be signed by satisfying an address's script, as BIP322 describes.</summary>
internal interface IScriptMessageChain
{
    /// <summary>As <see cref="IChain.SignMessage"/>, in that form. <see cref="IChain.VerifyMessage"/> recognises it.</summary>
    string SignMessageByScript(Network network, Account account, IKeySource keys, ReadOnlySpan<byte> message);
}
