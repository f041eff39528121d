namespace EpaSharp.NativeTests.Sequences;

/// <summary>One seed's calls, on the model that the seed chooses.</summary>
internal static class Sequence
{
    /// <summary>Every third seed takes one of these, in which many features meet.</summary>
    private static readonly string[] RichModels = [Own("two-zones-us.inp"), Own("two-sources-si.inp")];

    private static readonly Lazy<string[]> Models = new(() =>
        [
            .. Cases("hydraulics"),
            .. Cases("quality"),
            .. Cases("energy"),
            Path.Combine(Places.Root, "networks", "village", "village.inp"),
            Path.Combine(Places.Root, "tests", "EpaSharp.Tests", "Cases", "damage", "us-units", "model.inp"),
            Places.Shared("networks/epanet/Net1.inp"),
            Places.Shared("networks/epanet/Net3.inp"),
        ]
    );

    /// <summary>Gives the first difference, or null if there is none.</summary>
    public static Finding Play(int seed, Tally tally)
    {
        string[] models = seed % 3 == 0 ? RichModels : Models.Value;
        string model = models[seed % models.Length];
        using var player = new Player(model, tally);
        try
        {
            new Improviser(player, new Random(seed)).Play();
            return null;
        }
        catch (DifferenceException difference)
        {
            return new Finding(seed, model, player.Played, difference);
        }
    }

    private static string Own(string model) =>
        Path.Combine(Places.Root, "tests", "EpaSharp.NativeTests", "Sequences", "Models", model);

    private static IEnumerable<string> Cases(string folder) =>
        Directory
            .GetFiles(
                Path.Combine(Places.Root, "tests", "EpaSharp.Tests", "Cases", folder),
                "model.inp",
                SearchOption.AllDirectories
            )
            .Order(StringComparer.Ordinal);
}
