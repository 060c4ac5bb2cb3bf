namespace Satchel.Wire;

/// <summary>A frame, or a capture of frames one after another, field by field.</summary>
internal static class FrameExplanation
{
    public static FormatReader ReaderFor(IChain chain) => new($"{chain.Name}-message", specimen =>
        {
            var named = ((IPeerChain)chain).DialectOf(specimen.NetworkOf(chain));
            var dialect = Dialect.AllOf(chain).Prepend(named).FirstOrDefault(known => specimen.Bytes.AsSpan().StartsWith(known.Magic));
            return dialect is not null || specimen.IsInsisted ? OfCapture(dialect ?? named, specimen.Bytes) : null;
        });

    /// <param name="dialect">The network's.</param>
    /// <param name="frame">A frame that passed the framing's checks.</param>
    /// <param name="bytes">That frame as it travels.</param>
    public static Explanation Of(Dialect dialect, Frame frame, ReadOnlySpan<byte> bytes)
    {
        var size = frame.Payload.Length;
        var content = dialect.Explain(frame) ?? new Explanation(dialect.Kind, "is of a kind that Satchel does not decode.", []);
        var payload = new Field(
            "payload",
            content.Fields.Count == 0 ? Hex.Encode(frame.Payload) : $"{size:N0} bytes",
            Framing.HeaderSize,
            size
        )
        {
            Fields = content.Fields,
        };
        var header = Header(dialect, frame, bytes);
        return content with
        {
            Kind = dialect.Kind,
            Summary = $"The '{frame.Command}' message {content.Summary}",
            Fields = size == 0 ? [header] : [header, payload],
        };
    }

    /// <summary>For a payload that breaks its message's format.</summary>
    public static Explanation Malformed(IReadOnlyList<Field> read, int offset, string reason) =>
        new("", "is malformed.", read) { Fault = new(offset, reason) };

    public static string Counted(int count, string one, string many) => $"{count:N0} {(count == 1 ? one : many)}";

    private static Explanation OfCapture(Dialect dialect, byte[] bytes)
    {
        using var stream = new MemoryStream(bytes, writable: false);
        var (messages, warnings, start) = (new List<Field>(), new List<string>(), 0);
        Fault? fault = bytes.Length == 0 ? new(0, "There are no bytes.") : null;
        try
        {
            // Reading from memory never waits.
            while (fault is null && dialect.Framing.ReadAsync(stream, default).AsTask().GetAwaiter().GetResult() is { } frame)
            {
                var length = Framing.HeaderSize + frame.Payload.Length;
                var one = Of(dialect, frame, bytes.AsSpan(start, length));
                if (length == bytes.Length)
                {
                    return one;
                }

                var name = $"message {messages.Count + 1}";
                messages.Add(new Field(name, frame.Command, 0, length, one.Summary) { Fields = one.Fields }.Shifted(start));
                warnings.AddRange(one.Warnings.Select(warning => $"In {name}: {warning}"));
                fault = one.Fault is { } inner ? new(start + inner.Offset, $"In {name}: {inner.Reason}") : null;
                start += length;
            }
        }
        catch (SatchelException error)
        {
            fault = error.Code switch
            {
                "short-frame" => new(bytes.Length, $"The bytes end inside the message that starts at offset {start}."),
                "bad-command" => new(start + 4, error.Message),
                "oversized-frame" => new(start + 16, error.Message),
                "bad-checksum" => new(start + 20, error.Message),
                _ => new(start, error.Message),
            };
        }

        var summary = $"A capture of {Counted(messages.Count, "whole message", "whole messages")} between {dialect.Network} peers.";
        return new Explanation(dialect.Kind, summary, messages) { Fault = fault, Warnings = warnings };
    }

    private static Field Header(Dialect dialect, Frame frame, ReadOnlySpan<byte> bytes) =>
        new("header", frame.Command, 0, Framing.HeaderSize)
        {
            Fields =
            [
                new("magic", $"{Hex.Encode(dialect.Magic)} ({dialect.Network})", 0, 4, "Starts every message, and tells networks apart."),
                new("command", frame.Command, 4, 12, "The kind of message, in ASCII padded with zeros."),
                new("length", $"{frame.Payload.Length}", 16, 4, "The size of the payload, little-endian."),
                new("checksum", Hex.Encode(bytes[20..Framing.HeaderSize]), 20, 4, "The first 4 bytes of the payload's double SHA-256."),
            ],
        };
}
