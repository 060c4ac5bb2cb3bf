namespace Satchel.Web;

/// <summary>The lab's devnet, which all tabs share.</summary>
internal sealed class Laboratory;
