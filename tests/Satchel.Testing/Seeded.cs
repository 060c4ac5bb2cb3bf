using CsCheck;

namespace Satchel.Testing;

/// <summary>Property tests that try the same cases on every run. CsCheck's own seed fixes only the first case.</summary>
public static class Seeded
{
    public static List<T> Take<T>(this Gen<T> generator, int count, uint seed = 1)
    {
        var random = new PCG(seed, 0x5a7c4e1);
        return [.. Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out var _))];
    }

    public static void ForAll<T>(this Gen<T> generator, Action<T> property, int count = 500, uint seed = 1)
    {
        foreach (var (index, value) in generator.Take(count, seed).Index())
        {
            try
            {
                property(value);
            }
            catch (Exception error)
            {
                throw new CsCheckException($"Case {index} of seed {seed} fails: {Check.Print(value)}", error);
            }
        }
    }

    /// <summary>Valid input with a few bytes changed, inserted or removed, or cut short.</summary>
    public static Gen<byte[]> Mutations(params byte[][] valid) =>
        Gen.Select(
            Gen.Int[0, valid.Length - 1].Select(index => valid[index]),
            Gen.Select(Gen.Int[0, 3], Gen.Int[0, int.MaxValue], Gen.Byte).Array[1, 3],
            (input, edits) =>
            {
                var bytes = input.ToList();
                foreach (var (kind, place, value) in edits.TakeWhile(_ => bytes.Count > 0))
                {
                    var at = place % bytes.Count;
                    bytes.RemoveRange(
                        at,
                        kind switch
                        {
                            0 => 0,
                            3 => bytes.Count - at,
                            _ => 1,
                        }
                    );
                    if (kind < 2)
                    {
                        bytes.Insert(at, value);
                    }
                }

                return bytes.ToArray();
            }
        );

    /// <summary>Asserts that a parser gives a result or a <see cref="SatchelException"/> for every input, and refuses at least one.</summary>
    public static void NeverCrashes<T>(this Gen<T> generator, Action<T> parse, int count = 2000)
    {
        var refused = 0;
        generator.ForAll(
            input =>
            {
                try
                {
                    parse(input);
                }
                catch (SatchelException)
                {
                    refused++;
                }
            },
            count
        );
        Assert.True(refused > 0, "No input was refused, so the generator tests nothing.");
    }
}
