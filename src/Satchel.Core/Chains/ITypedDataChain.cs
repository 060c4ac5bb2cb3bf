namespace Satchel.Core;

/// <summary>A chain whose accounts also sign structured messages, such as Ethereum's EIP-712.</summary>
internal interface ITypedDataChain
{
    /// <summary>Checks a message, and refuses one that is meant for another network.</summary>
    ITypedMessage ReadTypedData(Network network, string json);
}

/// <summary>A structured message that has been checked.</summary>
internal interface ITypedMessage
{
    /// <summary>Every value that a signature covers. Its id is the hash that is signed.</summary>
    Explanation Explanation { get; }

    string Sign(Account account, IKeySource keys);

    /// <summary>False for a wrong signature; throws for text that is no signature at all.</summary>
    bool IsSignedBy(Address address, string signature);
}
