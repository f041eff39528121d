using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Quality;

namespace EpaSharp.Results;

/// <summary>The parts of the text report that sum up a whole run.</summary>
internal sealed class ReportSummary(ReportPages pages, CompiledNetwork network)
{
    private const string Border = "================================";
    private readonly Network model = network.Model;
    private readonly Units units = network.Units;

    public static void WriteBeginning(ReportPages pages) => pages.Line($"Analysis begun {ReportPages.Now()}\n");

    public static void WriteEnding(ReportPages pages) => pages.Line($"Analysis ended {ReportPages.Now()}\n");

    public static void WriteStatusHeading(ReportPages pages)
    {
        pages.Heading("Hydraulic Status:");
        pages.Rule(71);
    }

    public void WriteFlowBalance(FlowBalance flow)
    {
        // A run that halts at once has no time to average over.
        double seconds = Math.Max(flow.Seconds, 1);
        void Flow(string name, double volume) =>
            pages.Line(Invariant($"{name + ":", -19}{volume / seconds * units.Flow, 12:F3}"));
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
    }

    public void WriteMassBalance(MassBalance mass)
    {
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
}
