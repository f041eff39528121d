using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Simulating;

namespace EpaSharp.Results;

/// <summary>The parts of the text report that sum up a model or a whole run.</summary>
internal sealed class ReportSummary(ReportPages pages, CompiledNetwork network)
{
    private const string Border = "================================";
    private readonly Network model = network.Model;
    private readonly Units units = network.Units;

    public void WriteInputs()
    {
        var options = model.Options;
        var quality = model.Quality;
        var times = network.Times;
        foreach (string line in model.Title.Take(3))
            pages.Line(line.AsSpan(0, Math.Min(70, line.Length)));
        pages.Blank();
        int tanks = network.Tanks.Count(tank => tank is not null);
        int pipes = model.Links.Count(link => link is Pipe);
        string Time(long seconds) =>
            times.HydraulicStep < 1800
                ? Invariant($"{seconds / 60.0:F2} min")
                : Invariant($"{seconds / 3600.0:F2} hrs");
        Item("Input Data File ", $"{model.SourcePath}");
        Item("Number of Junctions", $"{network.JunctionCount}");
        Item("Number of Reservoirs", $"{network.Tanks.Length - tanks}");
        Item("Number of Tanks ", $"{tanks}");
        Item("Number of Pipes ", $"{pipes}");
        Item("Number of Pumps ", $"{network.Pumps.Length}");
        Item("Number of Valves ", $"{network.LinkCount - pipes - network.Pumps.Length}");
        string formula = options.HeadLoss switch
        {
            HeadLossFormula.HazenWilliams => "Hazen-Williams",
            HeadLossFormula.DarcyWeisbach => "Darcy-Weisbach",
            _ => "Chezy-Manning",
        };
        Item("Headloss Formula ", $"{formula}");
        Item("Nodal Demand Model ", $"{(options.IsPressureDriven ? "PDA" : "DDA")}");
        Item("Hydraulic Timestep ", $"{Time(times.HydraulicStep)}");
        Item("Hydraulic Accuracy ", $"{SolverSettings.ForRun(model).Accuracy:F6}");
        if (options.HeadErrorLimit > 0)
            Item("Headloss Error Limit ", $"{options.HeadErrorLimit:F6} {units.LengthName}");
        if (options.FlowChangeLimit > 0)
            Item("Flow Change Limit ", $"{options.FlowChangeLimit:F6} {units.FlowName}");
        Item("Status Check Frequency ", $"{options.CheckFrequency}");
        Item("Maximum Trials Checked ", $"{options.MaxCheck}");
        Item("Damping Limit Threshold ", $"{options.DampLimit:F6}");
        Item("Maximum Trials ", $"{options.Trials}");
        var mode = times.Duration == 0 ? QualityMode.None : quality.Mode;
        string analysis = mode switch
        {
            QualityMode.Chemical => quality.ChemicalName,
            QualityMode.Age => "Age",
            QualityMode.Trace => $"Trace From Node {quality.TraceNode}",
            _ => "None",
        };
        Item("Quality Analysis ", $"{analysis}");
        if (mode != QualityMode.None)
        {
            Item("Water Quality Time Step ", $"{times.QualityStep / 60.0:F2} min");
            Item("Water Quality Tolerance ", $"{quality.Tolerance:F2} {FieldLabels.Unit(ReportField.Quality, model)}");
        }
        Item("Specific Gravity ", $"{options.SpecificGravity:F2}");
        Item("Relative Kinematic Viscosity ", $"{units.Viscosity(options.Viscosity) / Units.WaterViscosity:F2}");
        Item(
            "Relative Chemical Diffusivity ",
            $"{units.Diffusivity(quality.Diffusivity) / Units.ChlorineDiffusivity:F2}"
        );
        Item("Demand Multiplier ", $"{options.DemandMultiplier:F2}");
        Item("Total Duration ", $"{Time(times.Duration)}");
        pages.Line("    Reporting Criteria:");
        WriteCriteria("Nodes", model.Report.Nodes, ReportField.Demand, ReportField.Quality);
        WriteCriteria("Links", model.Report.Links, ReportField.Diameter, ReportField.HeadLoss);
        pages.Blank();
    }

    public void WriteBalances(NetworkRun simulation)
    {
        var flow = simulation.FlowBalance;
        void Flow(string name, double volume) =>
            pages.Line(Invariant($"{name + ":", -19}{volume / flow.Seconds * units.Flow, 12:F3}"));
        pages.Line($"Hydraulic Flow Balance ({units.FlowName})");
        pages.Line(Border);
        Flow("Total Inflow", flow.Inflow);
        Flow("Consumer Demand", flow.Consumed);
        Flow("Demand Deficit", flow.Deficit);
        Flow("Emitter Flow", flow.Emitted);
        Flow("Leakage Flow", flow.Leaked);
        Flow("Total Outflow", flow.Outflow);
        Flow("Storage Flow", flow.Stored);
        pages.Line(Invariant($"Flow Ratio:        {flow.Ratio, 12:F3}"));
        pages.Line(Border + "\n");

        if (simulation.Quality?.Balance() is not { } mass)
            return;
        void Mass(string name, double value) => pages.Line(Invariant($"{name + ":", -19}{value, 12:0.00000e+00}"));
        string unit = model.Quality.Mode switch
        {
            QualityMode.Age => "hrs",
            QualityMode.Trace => "mg",
            _ => model.Quality.ChemicalUnits.Split('/')[0],
        };
        pages.Line($"Water Quality Mass Balance ({unit})");
        pages.Line(Border);
        Mass("Initial Mass", mass.Initial);
        Mass("Mass Inflow", mass.Inflow);
        Mass("Mass Outflow", mass.Outflow);
        Mass("Mass Reacted", mass.Reacted);
        Mass("Final Mass", mass.Final);
        pages.Line(Invariant($"Mass Ratio:         {mass.Ratio:F5}"));
        pages.Line(Invariant($"Total Segments:     {mass.Parcels}"));
        pages.Line(Border + "\n");
    }

    public void WriteEnergy(PumpEnergy energy)
    {
        if (network.Pumps.Length == 0)
            return;
        var usage = energy.Usage();
        pages.Blank();
        WriteEnergyHeading(continued: false);
        foreach (var pump in usage)
        {
            if (pages.IsPageFull)
                WriteEnergyHeading(continued: true);
            pages.Line(
                Invariant(
                    $"{model.Links[pump.Link].Id, -8}  {pump.Utilization, 6:F2} {pump.Efficiency, 6:F2} {pump.EnergyPerVolume, 9:F2} "
                ) + Invariant($"{pump.MeanKilowatts, 9:F2} {pump.PeakKilowatts, 9:F2} {pump.CostPerDay, 9:F2}")
            );
        }
        pages.Rule(64);
        pages.Line(Invariant($"{"", 38} Demand Charge: {energy.DemandCharge, 9:F2}"));
        pages.Line(
            Invariant($"{"", 38} Total Cost:    {usage.Sum(pump => pump.CostPerDay) + energy.DemandCharge, 9:F2}")
        );
        pages.Blank();
    }

    private void WriteEnergyHeading(bool continued)
    {
        pages.Heading("Energy Usage:", continued);
        pages.Rule(64);
        pages.Line("           Usage   Avg.     Kw-hr      Avg.      Peak      Cost");
        pages.Line($"Pump      Factor Effic.     {(units.IsMetric ? "  /m3" : "/Mgal")}        Kw        Kw      /day");
        pages.Rule(64);
    }

    private void Item(string name, FormattableString value) =>
        pages.Line($"    {name.PadRight(35, '.')} {Invariant(value)}");

    private void WriteCriteria(string elements, ReportSelection selection, ReportField first, ReportField last)
    {
        string scope = selection.Scope switch
        {
            ReportScope.All => "All",
            ReportScope.Selected => "Selected",
            _ => "No",
        };
        pages.Line($"       {scope} {elements}");
        for (var field = first; field <= last; field++)
        {
            string name = FieldLabels.Name(field);
            string unit = FieldLabels.Unit(field, model);
            if (model.Report[field].Below is { } below)
                pages.Line(Invariant($"       with {name} below {below:F2} {unit}"));
            if (model.Report[field].Above is { } above)
                pages.Line(Invariant($"       with {name} above {above:F2} {unit}"));
        }
    }
}
