namespace Satchel.Testing;

public static class Explanations
{
    /// <summary>Asserts that the fields cover every byte once and in order, and that parts lie inside their field.</summary>
    public static void Covers(this Explanation explanation, int length)
    {
        var next = 0;
        foreach (var field in explanation.Fields.Where(field => field.Length > 0))
        {
            Assert.True(field.Offset == next, $"The field '{field.Name}' starts at {field.Offset}, not at {next}.");
            next += field.Length;
            AssertPartsInside(field);
        }

        Assert.Equal(length, next);
    }

    /// <summary>The value of the first field with this name, at any depth.</summary>
    public static string ValueOf(this Explanation explanation, string name) =>
        Flatten(explanation.Fields).First(field => field.Name == name).Value;

    private static IEnumerable<Field> Flatten(IEnumerable<Field> fields) =>
        fields.SelectMany(field => Flatten(field.Fields).Prepend(field));

    private static void AssertPartsInside(Field field)
    {
        foreach (var part in field.Fields.Where(part => part.Length > 0))
        {
            Assert.True(
                part.Offset >= field.Offset && part.Offset + part.Length <= field.Offset + field.Length,
                $"'{part.Name}' lies outside '{field.Name}'."
            );
            AssertPartsInside(part);
        }
    }
}
