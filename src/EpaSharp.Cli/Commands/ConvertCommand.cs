using System.Text.Json.Nodes;
using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Inputs;
using EpaSharp.Cli.Terminal;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Cli.Commands;

internal static class ConvertCommand
{
    private static readonly string[] UnitNames = [.. Enum.GetValues<FlowUnits>().Select(Keywords.Flows.WordFor)];
    private static readonly Flag Units = new(
        "units",
        "U",
        $"Convert everything to these flow units and their system: {string.Join(", ", UnitNames)}."
    );

    public static Command Definition =>
        new(
            "convert",
            "Write a model again, in other units if asked.",
            "convert town.inp town-gpm.inp --units GPM",
            [ModelInput.Operand, new("OUT.inp", "The model to write.")],
            [Units, Settings.Encoding],
            Run
        );

    private static int Run(Settings given, Screen screen)
    {
        var (source, target, units) = (given.Operands[0], given.Operands[1], (FlowUnits?)given.Choice(Units, UnitNames));
        PendingFile.Protect([source], [target]);
        var network = ModelInput.Read(source, given, screen);
        if (units is { } wanted)
            network = network.ConvertTo(wanted);
        InpFile.Write(network, target);
        if (units is not null && network.Units.IsMetric && network.Links.Any(link => link is Pump { HeadCurve: null }))
            screen.Warn("the model has pumps rated in kW. EPANET 2.3.5 gives those 34% too much power; EPANET 2.2 and EpaSharp do not.");
        string name = UnitNames[(int)network.Options.FlowUnits];
        screen.Say($"Wrote {target} ({network}) in {name}.");
        screen.SayJson(() => new JsonObject { ["file"] = target, ["units"] = name });
        return ExitCode.Done;
    }
}
