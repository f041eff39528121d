namespace EpaSharp.Model;

/// <summary>Whether a link passes water.</summary>
public enum LinkStatus
{
    /// <summary>It passes water; a valve is wide open.</summary>
    Open,

    /// <summary>It passes none.</summary>
    Closed,

    /// <summary>A valve follows its setting.</summary>
    Active,
}

/// <summary>A pipe, pump or valve. Its numbers are in the units of its <see cref="Network"/>.</summary>
public abstract record Link
{
    private protected Link(string id, string from, string to, LinkStatus status)
    {
        Id = id;
        From = from;
        To = to;
        Status = status;
    }

    /// <summary>Its name, unique among links; case matters.</summary>
    public string Id
    {
        get;
        init => field = Guard.NotNull(value, nameof(Id));
    }

    /// <summary>The ID of the node that a positive flow leaves.</summary>
    public string From
    {
        get;
        init => field = Guard.NotNull(value, nameof(From));
    }

    /// <summary>The ID of the node that a positive flow enters.</summary>
    public string To
    {
        get;
        init => field = Guard.NotNull(value, nameof(To));
    }

    /// <summary>Its status at time 0, before controls act.</summary>
    public LinkStatus Status { get; init; }

    /// <summary>Its bends on the map, between its nodes.</summary>
    public ImmutableArray<MapPoint> Vertices { get; init; } = [];

    /// <summary>Its entry in [TAGS].</summary>
    public string? Tag { get; init; }

    /// <summary>The comment on its line.</summary>
    public string? Comment { get; init; }

    internal SourceLine Line { get; init; }

    internal ElementIdentity Identity { get; init; } = ElementIdentity.New();
}

/// <summary>A pipe that runs full.</summary>
/// <param name="Id">Its name.</param>
/// <param name="From">Its first node.</param>
/// <param name="To">Its second node.</param>
/// <param name="Length">In ft or m.</param>
/// <param name="Diameter">In inches or mm.</param>
/// <param name="Roughness">Hazen-Williams C, Manning's n, or the Darcy-Weisbach height in thousandths of a foot or mm.</param>
public sealed record Pipe(string Id, string From, string To, double Length, double Diameter, double Roughness)
    : Link(Id, From, To, LinkStatus.Open)
{
    /// <summary>The loss in fittings, in velocity heads.</summary>
    public double MinorLoss { get; init; }

    /// <summary>Whether it passes water forwards only.</summary>
    public bool HasCheckValve { get; init; }

    /// <summary>Its bulk reaction rate per day; the model's global rate if null.</summary>
    public double? BulkCoefficient
    {
        get => Rates.BulkCoefficient;
        init => Rates = Rates with { BulkCoefficient = value };
    }

    /// <summary>Its wall reaction rate per day; the model's global rate if null.</summary>
    public double? WallCoefficient
    {
        get => Rates.WallCoefficient;
        init => Rates = Rates with { WallCoefficient = value };
    }

    /// <summary>Background leakage: mm² of cracks per 100 ft or 100 m.</summary>
    public double LeakArea
    {
        get => Rates.LeakArea;
        init => Rates = Rates with { LeakArea = value };
    }

    /// <summary>The growth of <see cref="LeakArea"/> with each metre of head.</summary>
    public double LeakExpansion
    {
        get => Rates.LeakExpansion;
        init => Rates = Rates with { LeakExpansion = value };
    }

    internal PipeRates Rates { get; private init; } = PipeRates.None;
}

/// <summary>A pump, with either a head curve or a constant power.</summary>
/// <param name="Id">Its name.</param>
/// <param name="From">Its suction node.</param>
/// <param name="To">Its discharge node.</param>
public sealed record Pump(string Id, string From, string To) : Link(Id, From, To, LinkStatus.Open)
{
    /// <summary>The ID of its curve of head against flow.</summary>
    public string? HeadCurve { get; init; }

    /// <summary>In hp or kW; used when it has no head curve.</summary>
    public double? Power { get; init; }

    /// <summary>Relative to the speed of its curve.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>The ID of the pattern that sets its speed.</summary>
    public string? SpeedPattern { get; init; }

    /// <summary>The ID of its curve of efficiency (%) against flow.</summary>
    public string? EfficiencyCurve { get; init; }

    /// <summary>Per kWh; the model's global price if 0.</summary>
    public double EnergyPrice { get; init; }

    /// <summary>The ID of the pattern that multiplies its price.</summary>
    public string? PricePattern { get; init; }

    /// <summary>In EPANET, closing a pump in a file zeroes its speed, and closing it through the toolkit does not.</summary>
    internal bool KeepsSpeedWhenClosed { get; init; }

    internal double InitialSpeed => Status == LinkStatus.Closed && !KeepsSpeedWhenClosed ? 0 : Speed;
}

/// <summary>A control valve.</summary>
/// <param name="Id">Its name.</param>
/// <param name="From">Its upstream node.</param>
/// <param name="To">Its downstream node.</param>
/// <param name="Type">What it controls.</param>
/// <param name="Diameter">In inches or mm.</param>
/// <param name="Setting">As its <see cref="ValveType"/> describes.</param>
public sealed record Valve(string Id, string From, string To, ValveType Type, double Diameter, double Setting)
    : Link(Id, From, To, LinkStatus.Active)
{
    /// <summary>The loss when wide open, in velocity heads.</summary>
    public double MinorLoss { get; init; }

    /// <summary>The ID of a GPV's curve of head loss against flow, or a PCV's of capacity (%) against opening (%).</summary>
    public string? Curve { get; init; }
}

/// <summary>What a valve controls.</summary>
public enum ValveType
{
    /// <summary>Pressure reducing: the setting is the highest pressure downstream.</summary>
    Prv,

    /// <summary>Pressure sustaining: the setting is the lowest pressure upstream.</summary>
    Psv,

    /// <summary>Pressure breaker: the setting is the pressure lost.</summary>
    Pbv,

    /// <summary>Flow control: the setting is the largest flow.</summary>
    Fcv,

    /// <summary>Throttle control: the setting is a loss in velocity heads.</summary>
    Tcv,

    /// <summary>General purpose: a curve gives the loss.</summary>
    Gpv,

    /// <summary>Positional control: the setting is the opening in per cent.</summary>
    Pcv,
}
