using System.Text;

namespace Satchel.Testing;

/// <summary>Asks a chain's readers for one kind, as <c>explain</c> does.</summary>
public sealed class FormatReaders(IChain chain, string kind)
{
    public Explanation? Read(byte[] bytes, bool insist = false, string? abi = null) =>
        Read(new Specimen(null, bytes, SpecimenForm.Raw, null) { IsInsisted = insist, Abi = abi });

    public Explanation? Read(string text) => Read(new Specimen(text, Encoding.UTF8.GetBytes(text), SpecimenForm.Text, null));

    /// <summary>Every mutation is explained, with fields up to its fault or over all of it, and some have a fault.</summary>
    public void SurviveMutations(params byte[][] valid) => Survive(SpecimenForm.Raw, valid);

    public void SurviveMutations(string valid) => Survive(SpecimenForm.Text, Encoding.UTF8.GetBytes(valid));

    private void Survive(SpecimenForm form, params byte[][] valid)
    {
        var faults = 0;
        Seeded
            .Mutations(valid)
            .ForAll(
                bytes =>
                {
                    var text = form == SpecimenForm.Text ? Encoding.UTF8.GetString(bytes) : null;
                    var specimen = new Specimen(text, text is null ? bytes : Encoding.UTF8.GetBytes(text), form, null);
                    Read(specimen);
                    var found = Read(specimen with { IsInsisted = true })!;
                    var length = found.Bytes?.Length ?? specimen.Bytes.Length;
                    Assert.InRange(found.Fault?.Offset ?? 0, 0, length);
                    faults += found.Fault is null ? 0 : 1;
                    if (found.Fault is null || found.Fields.Count > 0)
                    {
                        found.Covers(found.Fault?.Offset ?? length);
                    }
                },
                count: 1000
            );
        Assert.NotEqual(0, faults);
    }

    private Explanation? Read(Specimen specimen) =>
        ((IExplainingChain)chain)
            .Decoders.Where(reader => reader.Kind == kind)
            .Select(reader => reader.Read(specimen))
            .FirstOrDefault(found => found is not null);
}
