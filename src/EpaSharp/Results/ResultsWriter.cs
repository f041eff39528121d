using System.Text;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Quality;

namespace EpaSharp.Results;

/// <summary>Streams a run into EPANET's binary layout: each period, or one that holds the statistic that the model asks for.</summary>
internal sealed class ResultsWriter : IDisposable
{
    private readonly BinaryWriter output;
    private readonly CompiledNetwork network;
    private readonly ResultsLayout layout;
    private readonly WaterQuality? quality;
    private readonly PeriodStatistic? statistic;

    public ResultsWriter(Stream stream, CompiledNetwork network, WaterQuality? quality)
    {
        output = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        this.network = network;
        this.quality = quality;
        var kind = network.Model.Times.Statistic;
        statistic =
            kind == ReportStatistic.None ? null : new PeriodStatistic(kind, network.NodeCount, network.LinkCount);
        layout = new ResultsLayout(network.NodeCount, network.Tanks.Length, network.LinkCount, network.Pumps.Length);
        WriteProlog(network.Model, network.Units, network.Times);
        // The energy comes before the periods, and is known only after them.
        output.Write(new byte[layout.PeriodStart(0) - layout.EnergyStart]);
    }

    /// <summary>How many have been reported, or 1 once their statistic is written.</summary>
    public int Periods { get; private set; }

    /// <summary>Null until the end, and if the model asks for none.</summary>
    public Period? Statistic { get; private set; }

    public void Write(Period period)
    {
        if (statistic is null)
            output.Write(period.Bytes);
        else
            statistic.Add(period);
        Periods++;
    }

    public void Finish(PumpEnergy energy, int warningCode)
    {
        if (statistic is not null && Periods > 0)
        {
            Statistic = statistic.Result();
            output.Write(Statistic.Bytes);
            Periods = 1;
        }
        double hours = network.Times.Duration > 0 ? (double)network.Times.Duration / TimeParameters.Hour : 1;
        var mass = quality?.Balance() ?? new MassBalance();
        Floats(mass.InBulk / hours, mass.AtWalls / hours, mass.InTanks / hours, mass.FromSources / hours);
        Integers(Periods, warningCode, ResultsLayout.Magic);
        output.BaseStream.Position = layout.EnergyStart;
        foreach (var pump in energy.Usage())
        {
            output.Write(pump.Link + 1);
            Floats(
                pump.Utilization,
                pump.Efficiency,
                pump.EnergyPerVolume,
                pump.MeanKilowatts,
                pump.PeakKilowatts,
                pump.CostPerDay
            );
        }
        Floats(energy.DemandCharge);
        output.Flush();
    }

    public void Dispose() => output.Dispose();

    private void WriteProlog(Network model, Units units, TimeParameters times)
    {
        int valves = model.Links.Count(link => link is Valve);
        var mode = quality?.Mode ?? QualityMode.None;
        // The file counts nodes and links from 1.
        int traced = mode == QualityMode.Trace ? model.NodeIndex(model.Quality.TraceNode!) + 1 : 0;

        Integers(
            ResultsLayout.Magic,
            ResultsLayout.Version,
            layout.Nodes,
            layout.Storages,
            layout.Links,
            layout.Pumps,
            valves,
            (int)mode,
            traced,
            (int)units.FlowUnits,
            (int)units.PressureUnits,
            (int)model.Times.Statistic,
            (int)times.ReportStart,
            (int)times.ReportStep,
            (int)times.Duration
        );
        for (int line = 0; line < 3; line++)
            Text(line < model.Title.Length ? model.Title[line] : "", ResultsLayout.TitleBytes);
        Text(model.SourcePath ?? "", ResultsLayout.PathBytes);
        Text(model.Report.File ?? "", ResultsLayout.PathBytes);
        Text(FieldLabels.QualityHeading(model).Name, ResultsLayout.IdBytes);
        Text(FieldLabels.Unit(ReportField.Quality, model), ResultsLayout.IdBytes);
        foreach (var node in model.Nodes)
            Text(node.Id, ResultsLayout.IdBytes);
        foreach (var link in model.Links)
            Text(link.Id, ResultsLayout.IdBytes);
        foreach (int node in network.ModelFrom)
            output.Write(node + 1);
        foreach (int node in network.ModelTo)
            output.Write(node + 1);
        foreach (int link in network.LinkOf)
            output.Write((int)network.Kind[link]);
        for (int node = network.JunctionCount; node < network.NodeCount; node++)
            output.Write(node + 1);
        foreach (var tank in network.Tanks)
            Floats(tank?.Area ?? 0);
        foreach (var node in model.Nodes)
            Floats(node.Datum);
        foreach (int link in network.LinkOf)
            Floats(network.Length[link] * units.Length);
        foreach (int link in network.LinkOf)
            Floats(network.Diameter[link] * units.Diameter);
    }

    private void Integers(params ReadOnlySpan<int> values)
    {
        foreach (int value in values)
            output.Write(value);
    }

    private void Floats(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
            output.Write((float)value);
    }

    /// <summary>Cut to fit before a closing zero, in the model's own encoding.</summary>
    private void Text(string text, int width)
    {
        Span<byte> field = stackalloc byte[width];
        var chars = text.AsSpan(0, Math.Min(text.Length, width - 1));
        while (!network.Model.Encoding.TryGetBytes(chars, field[..^1], out _))
        {
            field.Clear();
            chars = chars[..^1];
        }
        output.Write(field);
    }
}
