using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Ageing;

/// <summary>
/// Turns the years and the surge, which are in the solver's numbering, into a result that names its elements.
/// </summary>
internal sealed class AgeingSummary(AgeingModel model, ServiceLife life, SurgeScreening surge)
{
    /// <summary>With no failure curves or warnings yet.</summary>
    public AgeingResult Of(Station[] profile)
    {
        ImmutableArray<AgedJunction> junctions = [.. model.Junctions.Select(JunctionAt)];
        var critical = junctions[Array.IndexOf(model.Junctions, life.Critical.Node)];
        return new AgeingResult(model.Network.Model, model.Settings, critical)
        {
            ServiceLife = life.Life,
            CriticalHour = HourOf(life.Critical.Time),
            IsCriticalCutOff = life.Critical.IsCutOff,
            FromHour = HourOf(model.Span.JudgedFrom),
            ToHour = HourOf(model.Span.End),
            PeakDemand = model.Span.PeakDemand,
            ReceivingTank = model.Tank?.Id,
            DesignFlow = model.Tank?.DesignFlow,
            Years = [.. life.Years.Select(YearOf)],
            Junctions = junctions,
            Pipes = [.. model.Pipes.Select(PipeOf)],
            Profile = [.. profile.Select(PointAt)],
            SpanWords = model.Span.Words,
            HasForm = FormEstimate.Suits(model),
        };
    }

    private static double HourOf(long time) => (double)time / TimeParameters.Hour;

    private ImmutableArray<double> ByYear(Func<YearRun, double> value) => [.. life.Years.Select(value)];

    private AgedYear YearOf(YearRun run, int year)
    {
        var lowest = run.MinMargin;
        return new AgedYear(model.IdOf(lowest.Node))
        {
            Year = year,
            Margin = lowest.Metres,
            CriticalPressure = run.Pressures[lowest.Node],
            CriticalHour = HourOf(lowest.Time),
            Capacity = run.Capacity,
            Deliverable = lowest.FallsShort ? run.Capacity : model.Span.PeakDemand,
        };
    }

    private AgedJunction JunctionAt(int node) =>
        new(model.IdOf(node))
        {
            HasDemand = model.Span.IsCustomer(node),
            RequiredPressure = model.RequiredPressure(node),
            Pressures = ByYear(year => year.Pressures[node]),
            PressureHours = ByYear(year => year.Extremes.Lowest[node].Hour),
            StaticPressure = surge.Nodes[node].Static,
            HighestPressure = surge.Nodes[node].Highest,
            LowestPressure = surge.Nodes[node].Lowest,
            PressureClassBar = surge.Nodes[node].ClassBar,
        };

    private AgedPipe PipeOf(AgeingPipe pipe, int i)
    {
        var velocities = ByYear(year => year.Velocities[i]);
        return new AgedPipe(pipe.Id)
        {
            Material = pipe.Material,
            Velocities = velocities,
            VelocityStatus = StatusOf(velocities),
            WaveSpeed = surge.Pipes[i].WaveSpeed,
            Surge = surge.Pipes[i].Surge,
            PressureClassBar = pipe.ClassBar,
            NeededClassBar = PressureClass.For(surge.HighestIn(i)),
        };
    }

    private VelocityStatus StatusOf(ImmutableArray<double> velocities)
    {
        if (velocities.Max() > model.Settings.MaxVelocity)
            return VelocityStatus.TooFast;
        return velocities.Min() < model.Settings.MinVelocity ? VelocityStatus.TooSlow : VelocityStatus.Ok;
    }

    private ProfilePoint PointAt(Station station)
    {
        var own = surge.Nodes[station.Node];
        return new ProfilePoint(model.IdOf(station.Node))
        {
            Chainage = station.Chainage,
            Level = station.Level,
            Relief = station.Relief,
            Heads = ByYear(year => station.Level + year.Pressures[station.Node]),
            HighestHead = station.Level + own.Highest,
            LowestHead = station.Level + own.Lowest,
            RequiredHead = station.Level + model.RequiredPressure(station.Node),
            ClassHead = station.Level + own.ClassBar * PressureClass.MetresPerBar,
        };
    }
}
