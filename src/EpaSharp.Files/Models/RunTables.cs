using System.Text.Json.Nodes;
using EpaSharp.Files.Definitions;
using EpaSharp.Files.Folders;
using EpaSharp.Files.Tables;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Results;
using EpaSharp.Simulating;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Files.Models;

/// <summary>The tables of a run, with a row for each element and reported time, in the model's own units. They stream to disk.</summary>
internal sealed class RunTables(ResultFolder folder, CompiledNetwork network) : IDisposable
{
    public static readonly string[] FileNames =
    [
        ResultFolder.SummaryName,
        "nodes.csv",
        "links.csv",
        "energy.csv",
        "pumps.csv",
    ];

    private static readonly ReportField[] NodeFields =
    [
        ReportField.Demand,
        ReportField.Head,
        ReportField.Pressure,
        ReportField.Quality,
    ];
    private static readonly ReportField[] LinkFields =
    [
        ReportField.Flow,
        ReportField.Velocity,
        ReportField.HeadLoss,
        ReportField.LinkQuality,
        ReportField.Setting,
        ReportField.Reaction,
        ReportField.FrictionFactor,
    ];

    private readonly Network model = network.Model;
    private readonly CsvOutput nodes = new(
        folder.Claim("nodes.csv"),
        "time_s",
        "id",
        "demand",
        "head",
        "pressure",
        "quality"
    );
    private readonly CsvOutput links = new(
        folder.Claim("links.csv"),
        "time_s",
        "id",
        "flow",
        "velocity",
        "headloss",
        "quality",
        "setting",
        "reaction_rate",
        "friction_factor",
        "status"
    );
    private readonly CsvOutput energy = new(
        folder.Claim("energy.csv"),
        "time_s",
        "id",
        "power_kw",
        "efficiency_percent",
        "price_per_kwh"
    );

    public static JsonObject Summary(NetworkRun simulation)
    {
        var model = simulation.Network.Model;
        var units = simulation.Network.Units;
        return new JsonObject
        {
            ["format_version"] = ResultFolder.FormatVersion,
            ["command"] = "run",
            [ResultFolder.RevisionKey] = MethodRevision.Current,
            ["model"] = model.SourcePath,
            ["nodes"] = model.Nodes.Length,
            ["links"] = model.Links.Length,
            ["duration_s"] = simulation.Network.Times.Duration,
            ["steps"] = simulation.Steps,
            ["unbalanced_steps"] = simulation.UnbalancedSteps,
            ["trials"] = simulation.Trials,
            ["flow_balance_ratio"] = Json.Number(simulation.FlowBalance.Ratio),
            ["mass_balance_ratio"] = Json.Number(simulation.Quality?.Balance().Ratio),
            ["energy_cost_per_day"] = Json.Number(simulation.Energy.Usage().Sum(pump => pump.CostPerDay)),
            ["demand_charge"] = Json.Number(simulation.Energy.DemandCharge),
            ["units"] = new JsonObject
            {
                ["demand"] = units.FlowName,
                ["flow"] = units.FlowName,
                ["head"] = units.LengthName,
                ["pressure"] = units.PressureName,
                ["velocity"] = $"{units.LengthName}/s",
                ["headloss"] =
                    $"{units.LengthName} per 1000 {units.LengthName} in pipes, {units.LengthName} in pumps and valves",
                ["quality"] = FieldLabels.Unit(ReportField.Quality, model),
                ["energy_per_volume"] = units.IsMetric ? "kWh/m3" : "kWh/Mgal",
            },
            ["warnings"] = Json.Array(simulation.Warnings),
        };
    }

    public void Add(NetworkRun simulation, Period period)
    {
        long time = simulation.Seconds;
        for (int i = 0; i < model.Nodes.Length; i++)
        {
            nodes.Count(time).Text(model.Nodes[i].Id);
            foreach (var field in NodeFields)
                nodes.Single(period[field][i]);
            nodes.EndRow();
        }
        for (int k = 0; k < model.Links.Length; k++)
        {
            links.Count(time).Text(model.Links[k].Id);
            foreach (var field in LinkFields)
            {
                // The binary results hold a pipe's roughness in the solver's units, and this table in the model's.
                if (field == ReportField.Setting && model.Links[k] is Pipe pipe)
                    links.Single((float)pipe.Roughness);
                else
                    links.Single(period[field][k]);
            }
            links.Text(FieldLabels.StatusName(simulation.Frame.State[k])).EndRow();
        }
        for (int i = 0; i < network.Pumps.Length; i++)
        {
            var (kilowatts, efficiency, price) = simulation.Energy[i];
            energy
                .Count(time)
                .Text(network.LinkAt(network.Pumps[i]).Id)
                .Number(kilowatts)
                .Number(100 * efficiency)
                .Number(price)
                .EndRow();
        }
    }

    public void Commit(NetworkRun simulation)
    {
        foreach (var table in (CsvOutput[])[nodes, links, energy])
            table.Commit();
        folder.WriteTable(
            "pumps.csv",
            [
                "id",
                "utilization_percent",
                "efficiency_percent",
                "energy_per_volume",
                "mean_kw",
                "peak_kw",
                "cost_per_day",
            ],
            table =>
            {
                foreach (var pump in simulation.Energy.Usage())
                {
                    table
                        .Text(model.Links[pump.Link].Id)
                        .Number(pump.Utilization)
                        .Number(pump.Efficiency)
                        .Number(pump.EnergyPerVolume)
                        .Number(pump.MeanKilowatts)
                        .Number(pump.PeakKilowatts)
                        .Number(pump.CostPerDay)
                        .EndRow();
                }
            }
        );
        folder.WriteSummary(Summary(simulation));
    }

    public void Dispose()
    {
        nodes.Dispose();
        links.Dispose();
        energy.Dispose();
    }
}
