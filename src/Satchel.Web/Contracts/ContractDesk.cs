namespace Satchel.Web;

/// <summary>What a tab has on the Contract page. It is still there after a visit to another page.</summary>
internal sealed class ContractDesk
{
    public Network? Network { get; set; }

    public string Address { get; set; } = "";

    public string PastedAbi { get; set; } = "";

    /// <summary>Stands in for the pasted text. An artifact may be far too long for a field.</summary>
    public (string Name, string Text)? AbiFile { get; set; }

    /// <summary>Which contract, if the ABI's text holds several.</summary>
    public string Name { get; set; } = "";

    public string Caller { get; set; } = "";

    public LoadedContract? Loaded { get; set; }
}
