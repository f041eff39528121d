using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>An earthquake at an epicentre, or on a vertical fault under a trace. Its shaking comes from BSSA14.</summary>
public sealed class Rupture : Shaking
{
    internal const double DefaultVs30 = 760;

    internal static readonly string[] MechanismNames = ["unspecified", "strike-slip", "normal", "reverse"];
    internal static readonly string[] RegionNames = ["global", "china-turkey", "italy-japan"];

    private readonly GeoPoint[] trace;

    /// <summary>A rupture at median shaking.</summary>
    /// <param name="magnitude">Its moment magnitude, from 3 to 8.5.</param>
    /// <param name="trace">Its epicentre, or the points of its fault's trace.</param>
    /// <exception cref="InputException">The magnitude is out of range, or the trace is empty or not on Earth.</exception>
    public Rupture(double magnitude, params IEnumerable<GeoPoint> trace)
    {
        ArgumentNullException.ThrowIfNull(trace);
        Magnitude = InRange("magnitude", magnitude, Bssa14.MinMagnitude, Bssa14.MaxMagnitude);
        this.trace = [.. trace];
        if (this.trace.Length == 0)
            throw new InputException("a rupture needs an epicentre or a trace.");
        GeoPoint.CheckOnEarth(this.trace, "the rupture");
        Parts = [this.trace];
    }

    /// <summary>On a fault whose trace is in several parts, which need not meet.</summary>
    internal Rupture(double magnitude, List<GeoPoint[]> parts)
        : this(magnitude, parts.SelectMany(part => part)) => Parts = [.. parts];

    /// <summary>Its moment magnitude.</summary>
    public double Magnitude { get; }

    /// <summary>Its style of faulting.</summary>
    public Mechanism Mechanism
    {
        get;
        init => field = Argument.Defined(value);
    }

    /// <summary>How fast its shaking dies away with distance.</summary>
    public AttenuationRegion Region
    {
        get;
        init => field = Argument.Defined(value);
    }

    /// <summary>The shear-wave speed in m/s outside the zones that give their own, from 150 to 1,500. The default is 760.</summary>
    public double Vs30
    {
        get;
        init => field = InRange("Vs30", value, Bssa14.MinVs30, Bssa14.MaxVs30);
    } = DefaultVs30;

    /// <summary>Whether each realization has between-event and correlated within-event scatter.</summary>
    public bool HasScatter { get; init; }

    /// <inheritdoc/>
    public override string Description
    {
        get
        {
            string kind =
                Mechanism == Mechanism.Unspecified ? "earthquake" : $"{MechanismNames[(int)Mechanism]} earthquake";
            string place = trace.Length > 1 ? "on the given fault" : Invariant($"at ({trace[0].Lon}, {trace[0].Lat})");
            string scatter = HasScatter ? "with scatter" : "at median shaking";
            return Invariant($"a magnitude {Magnitude:0.0#} {kind} {place}, {scatter}");
        }
    }

    internal override double? StatedMagnitude => Magnitude;

    /// <summary>The lines of its trace, or its one point.</summary>
    internal IReadOnlyList<GeoPoint[]> Parts { get; }

    internal override ShakingField At(Sites sites, Coefficients coefficients)
    {
        var places = sites.Places;
        var medians = new Motion[places.Length];
        var within = new Motion[places.Length];
        for (int i = 0; i < places.Length; i++)
        {
            var place = places[i];
            double distance = Parts.Min(part => place.KilometresTo(part));
            if (distance > Bssa14.MaxDistanceKm)
            {
                throw new InputException(
                    Invariant(
                        $"the earthquake is {distance:N0} km from the model, and BSSA14 holds to {Bssa14.MaxDistanceKm} km. "
                    ) + Extent.Of(trace).Beside(Extent.Of(places))
                );
            }
            double vs30 = Math.Clamp(sites.Grounds[i].Vs30 ?? Vs30, Bssa14.MinVs30, Bssa14.MaxVs30);
            medians[i] = BothMotions(law => law.Median(Magnitude, Mechanism, Region, distance, vs30));
            within[i] = BothMotions(law => law.WithinEvent(Magnitude, distance, vs30));
        }
        var between = BothMotions(law => law.BetweenEvents(Magnitude));
        var field = HasScatter
            ? ShakingField.Scattered(medians, between, within, sites, coefficients)
            : new ShakingField(medians);
        if (Vs30 != DefaultVs30 && Array.TrueForAll(sites.Grounds, ground => ground.Vs30 is not null))
            return field with
            {
                Notes = ["`vs30` does nothing, because the zones or `vs30_raster` give a speed everywhere."],
            };
        return field;
    }

    private static Motion BothMotions(Func<Bssa14, double> value) => new(value(Bssa14.Pgv), value(Bssa14.Pga));

    private static double InRange(string name, double value, double min, double max)
    {
        if (value >= min && value <= max)
            return value;
        throw new InputException(Invariant($"the {name} is {value}, and BSSA14 holds from {min} to {max}."));
    }
}
