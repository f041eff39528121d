using EpaSharp.Hydraulics;
using EpaSharp.Model;

namespace EpaSharp.Results;

/// <summary>The part of the text report that sums up a model, which may still be incomplete.</summary>
internal sealed class InputSummary(ReportPages pages, Network model)
{
    private readonly Units units = model.Units;

    /// <summary>Writes nothing if the model says SUMMARY NO.</summary>
    public void Write()
    {
        if (!model.Report.Summary || !pages.IsRead)
            return;
        var options = model.Options;
        var quality = model.Quality;
        var times = new TimeParameters(model.Times);
        foreach (string line in model.Title.Take(3))
            pages.Line(line.AsSpan(0, Math.Min(70, line.Length)));
        pages.Blank();
        int junctions = model.Nodes.Count(node => node is Junction);
        int tanks = model.Nodes.Count(node => node is Tank { Diameter: > 0 });
        int pumps = model.Links.Count(link => link is Pump);
        int pipes = model.Links.Count(link => link is Pipe);
        string Time(long seconds) =>
            times.HydraulicStep < 1800
                ? Invariant($"{seconds / 60.0:F2} min")
                : Invariant($"{seconds / 3600.0:F2} hrs");
        Item("Input Data File ", $"{model.SourcePath}");
        Item("Number of Junctions", $"{junctions}");
        Item("Number of Reservoirs", $"{model.Nodes.Length - junctions - tanks}");
        Item("Number of Tanks ", $"{tanks}");
        Item("Number of Pipes ", $"{pipes}");
        Item("Number of Pumps ", $"{pumps}");
        Item("Number of Valves ", $"{model.Links.Length - pipes - pumps}");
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
