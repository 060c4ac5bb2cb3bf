namespace Satchel.Wire;

/// <summary>One message between peers: a command of up to 12 ASCII characters, and its payload.</summary>
internal sealed record Frame(string Command, byte[] Payload);
