using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Commands;
using EpaSharp.Cli.Inputs;
using EpaSharp.Cli.Tables;
using EpaSharp.Cli.Terminal;
using EpaSharp.Inp;
using EpaSharp.Model;

namespace EpaSharp.Tools.Cities;

internal static class GenerateCommand
{
    private static readonly Flag Preset = new("preset", "NAME", "taipei (default) or town.");
    private static readonly Flag Nodes = new("nodes", "N", "Resize the preset to this many nodes.");
    private static readonly Flag Materials = new(
        "materials",
        "FILE.csv",
        "Write the materials into this table, and leave the model untagged."
    );

    public static Command Definition =>
        new(
            "generate",
            "Write a synthetic city.",
            "generate city.inp --nodes 280000",
            [new("OUT.inp", "The model to write.")],
            [Preset, Nodes, Materials, StudyFlags.Seed],
            Run
        );

    private static int Run(Settings given, Screen screen)
    {
        var plan = (given.Choice(Preset, ["taipei", "town"]) == 1 ? CityPlan.Town : CityPlan.Taipei) with
        {
            Seed = given.Integer(StudyFlags.Seed) ?? 1,
        };
        var city = CityBuilder.Build(given.Count(Nodes) is { } nodes ? plan.Resized(nodes) : plan);
        if (given.Path(Materials) is { } path)
        {
            using var table = new CsvOutput(path, "id", "material");
            foreach (var pipe in city.Links.OfType<Pipe>())
                table.Text(pipe.Id).Text(pipe.Tag).EndRow();
            table.Commit();
            city = city with
            {
                Nodes = [.. city.Nodes.Select(node => node with { Tag = null })],
                Links = [.. city.Links.Select(link => link with { Tag = null })],
            };
        }
        InpFile.Write(city, given.Operands[0]);
        screen.Say(
            Invariant($"Wrote {given.Operands[0]}: {city}, {city.Links.OfType<Pipe>().Sum(pipe => pipe.Length) / 1000:N0} km of pipe.")
        );
        return ExitCode.Done;
    }
}
