namespace EpaSharp.Model;

/// <summary>A place on the map, in the model's own coordinate system.</summary>
/// <param name="X">Easting or longitude.</param>
/// <param name="Y">Northing or latitude.</param>
public readonly record struct MapPoint(double X, double Y);

/// <summary>A junction, reservoir or tank. Its numbers are in the units of its <see cref="Network"/>.</summary>
public abstract record Node
{
    private protected Node(string id) => Id = id;

    /// <summary>Its name, unique among nodes; case matters.</summary>
    public string Id
    {
        get;
        init => field = Guard.NotNull(value, nameof(Id));
    }

    /// <summary>Its place on the map.</summary>
    public MapPoint? Position { get; init; }

    /// <summary>Concentration or age at time 0.</summary>
    public double InitialQuality { get; init; }

    /// <summary>The chemical that enters here.</summary>
    public QualitySource? Source { get; init; }

    /// <summary>Its entry in [TAGS].</summary>
    public string? Tag { get; init; }

    /// <summary>The comment on its line.</summary>
    public string? Comment { get; init; }

    internal SourceLine Line { get; init; }

    internal ElementIdentity Identity { get; init; } = ElementIdentity.New();

    /// <summary>The level that pressure is measured from.</summary>
    internal abstract double Datum { get; }
}

/// <summary>A point where links meet and water may be drawn.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Elevation">In ft or m.</param>
public sealed record Junction(string Id, double Elevation) : Node(Id)
{
    /// <summary>Its demands, which add up.</summary>
    public ImmutableArray<Demand> Demands { get; init; } = [];

    /// <summary>The flow of its emitter at a pressure of 1 psi or 1 m.</summary>
    public double EmitterCoefficient { get; init; }

    /// <summary>EPANET lists a demand of 0 for a junction that is given none, until that too is deleted.</summary>
    internal bool HasLostDefaultDemand { get; init; }

    internal override double Datum => Elevation;
}

/// <summary>One demand of a junction.</summary>
/// <param name="BaseFlow">In the model's flow units; negative for an inflow.</param>
/// <param name="Pattern">The ID of its pattern; the model's default pattern if null.</param>
/// <param name="Category">A name for the kind of use.</param>
public readonly record struct Demand(double BaseFlow, string? Pattern = null, string? Category = null)
{
    internal SourceLine Line { get; init; }
}

/// <summary>A boundless source or sink at a known head.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Head">In ft or m.</param>
public sealed record Reservoir(string Id, double Head) : Node(Id)
{
    /// <summary>The ID of the pattern that multiplies its head.</summary>
    public string? HeadPattern { get; init; }

    internal override double Datum => Head;
}

/// <summary>Storage whose level changes over time. Lengths are in ft or m, and levels are above its bottom.</summary>
/// <param name="Id">Its name.</param>
/// <param name="Elevation">Of its bottom.</param>
/// <param name="InitialLevel">At time 0.</param>
/// <param name="MinLevel">Below this it gives no water.</param>
/// <param name="MaxLevel">Above this it takes no water, or overflows.</param>
/// <param name="Diameter">As in EPANET, 0 holds the level fixed.</param>
public sealed record Tank(
    string Id,
    double Elevation,
    double InitialLevel,
    double MinLevel,
    double MaxLevel,
    double Diameter
) : Node(Id)
{
    /// <summary>The volume at the minimum level in ft³ or m³, or 0 for that of a cylinder.</summary>
    public double MinVolume { get; init; }

    /// <summary>The ID of its curve of volume against level.</summary>
    public string? VolumeCurve { get; init; }

    /// <summary>Whether it spills when full, in place of shutting its inlets.</summary>
    public bool CanOverflow { get; init; }

    /// <summary>How its contents mix.</summary>
    public TankMixing Mixing { get; init; }

    /// <summary>The share of its full volume that the inlet compartment takes, of two.</summary>
    public double MixingFraction { get; init; } = 1;

    /// <summary>Its reaction rate per day; the model's global rate if null.</summary>
    public double? BulkCoefficient { get; init; }

    internal override double Datum => Elevation;

    /// <summary>That of a cylinder with this cross-section.</summary>
    internal static double DiameterOf(double area) => Math.Sqrt(4 * area / Math.PI);
}

/// <summary>How the contents of a tank mix.</summary>
public enum TankMixing
{
    /// <summary>At once and throughout.</summary>
    Complete,

    /// <summary>In an inlet compartment and a main one.</summary>
    TwoCompartment,

    /// <summary>Not at all: the oldest water leaves first.</summary>
    FirstInFirstOut,

    /// <summary>Not at all: the newest water leaves first.</summary>
    LastInFirstOut,
}

/// <summary>A chemical that enters at a node.</summary>
/// <param name="Type">How it enters.</param>
/// <param name="Strength">A concentration, or mass per minute for <see cref="SourceType.Mass"/>.</param>
/// <param name="Pattern">The ID of the pattern that multiplies it.</param>
public sealed record QualitySource(SourceType Type, double Strength, string? Pattern = null)
{
    internal SourceLine Line { get; init; }
}

/// <summary>How a chemical enters at a node.</summary>
public enum SourceType
{
    /// <summary>As the concentration of water that comes from outside.</summary>
    Concentration,

    /// <summary>At a fixed mass rate.</summary>
    Mass,

    /// <summary>As needed to raise the outflow to a concentration.</summary>
    Setpoint,

    /// <summary>As a fixed rise in the outflow's concentration.</summary>
    FlowPaced,
}
