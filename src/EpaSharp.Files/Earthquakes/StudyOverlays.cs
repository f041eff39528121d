using EpaSharp.Files.Pages;
using EpaSharp.Studies.Hazard;
using NetTopologySuite.Geometries;

namespace EpaSharp.Files.Earthquakes;

/// <summary>What a study's page draws under the network: its zones, districts, surface faults and source.</summary>
internal static class StudyOverlays
{
    /// <summary>From little to much, by lightness, so that it reads under every colour blindness.</summary>
    private static readonly string[] Warm = ["#ffe680", "#fdb44e", "#f0782d", "#cc3a21", "#80102a"];
    private static readonly string[] Cool = ["#2c6ca8", "#6aa6cf", "#b4d2e6"];

    /// <summary>In cm.</summary>
    private static readonly double[] PgdBounds = [5, 15, 30, 60];

    /// <summary>In m/s: the bounds between NEHRP's site classes D, C and B.</summary>
    private static readonly double[] Vs30Bounds = [360, 760];

    private static readonly OverlayClass Unsusceptible = new("not susceptible", "#c9d3c4");
    private static readonly OverlayClass Liquefiable = new("may liquefy", "#b07cc6");
    private static readonly OverlayClass OtherGround = new("other ground", "#b9b2a5");

    private static readonly OverlayClass[] BySusceptibility =
    [
        .. HazusLiquefaction.Susceptible.Select(
            (each, i) => new OverlayClass($"{InWords(each)} susceptibility", Warm[i])
        ),
    ];
    private static readonly OverlayClass[] ByPgd = Graded("PGD", PgdBounds, "cm", Warm);
    private static readonly OverlayClass[] ByVs30 = Graded("Vs30", Vs30Bounds, "m/s", Cool);

    private static readonly OverlayClass[] OfZones =
    [
        Unsusceptible,
        .. BySusceptibility,
        .. ByPgd,
        Liquefiable,
        .. ByVs30,
        OtherGround,
    ];

    /// <summary>From the bottom up.</summary>
    public static List<Overlay> Of(StudyInput input) =>
        [.. OfGround(input.Settings.Earthquake), Districts(input), .. Source(input.Settings.Earthquake)];

    public static Overlay[] OfGround(Earthquake earthquake)
    {
        var polygons = earthquake.Zones.OfType<GroundZone>().Select(ShapeOf);
        var faults = earthquake
            .Zones.OfType<SurfaceFault>()
            .Select(fault => new OverlayShape(fault.Feature.Shape, 0, () => Describe(fault)));
        return
        [
            new Overlay("Zones", OverlayLook.Filled, OfZones, [.. polygons]),
            new Overlay("Surface faults", OverlayLook.Traced, [new OverlayClass("trace", "#b3001b")], [.. faults]),
        ];
    }

    public static Overlay Districts(StudyInput input) =>
        new(
            "Districts",
            OverlayLook.Outlined,
            [new OverlayClass("boundary", "#566573")],
            [.. input.AreaPolygons.Select(area => new OverlayShape(area.Feature.Shape, 0, () => area.Name))]
        );

    /// <summary>The epicentre or the fault of a scenario; none for other shaking.</summary>
    public static Overlay[] Source(Earthquake earthquake)
    {
        if (earthquake.Shaking is not Rupture rupture)
            return [];
        var parts = rupture
            .Parts.Select(part => Array.ConvertAll(part, point => new Coordinate(point.Lon, point.Lat)))
            .ToList();
        Geometry trace = parts is [[var epicentre]]
            ? new Point(epicentre)
            : new MultiLineString([.. parts.Select(part => new LineString(part))]);
        var kind = new OverlayClass(trace is Point ? "epicentre" : "fault", "#5b1a78");
        var shape = new OverlayShape(trace, 0, () => rupture.Description);
        return [new Overlay("Source", OverlayLook.Traced, [kind], [shape]) { IsKeptWhole = true }];
    }

    /// <summary>A zone's entry in the legend, by the first that it has of susceptibility, deformation, liquefaction and soil.</summary>
    public static OverlayClass ClassOf(GroundZone zone) =>
        zone switch
        {
            { Susceptibility: Susceptibility.None } => Unsusceptible,
            { Susceptibility: { } given } => BySusceptibility[Array.IndexOf(HazusLiquefaction.Susceptible, given)],
            { Pgd: { } pgd } => ByPgd[PgdBounds.Count(bound => pgd >= bound)],
            { LiquefactionProbability: > 0 } => Liquefiable,
            { Vs30: { } vs30 } => ByVs30[Vs30Bounds.Count(bound => vs30 >= bound)],
            _ => OtherGround,
        };

    private static string InWords(Susceptibility susceptibility) => susceptibility.Name().Replace('-', ' ');

    private static OverlayClass[] Graded(string quantity, double[] bounds, string unit, string[] colours)
    {
        string Range(int grade)
        {
            if (grade == 0)
                return Invariant($"below {bounds[0]} {unit}");
            return grade == bounds.Length
                ? Invariant($"{bounds[^1]} {unit} or more")
                : Invariant($"{bounds[grade - 1]} to {bounds[grade]} {unit}");
        }
        return [.. colours.Select((colour, grade) => new OverlayClass($"{quantity} {Range(grade)}", colour))];
    }

    private static OverlayShape ShapeOf(GroundZone zone) =>
        new(zone.Feature.Shape, Array.IndexOf(OfZones, ClassOf(zone)), () => Describe(zone));

    private static string Describe(GroundZone zone) =>
        Listed(
            zone.Name,
            zone.Susceptibility is { } given ? $"susceptibility {InWords(given)}" : null,
            Amount("PGD", zone.Pgd, " cm"),
            Amount("chance of liquefaction", zone.LiquefactionProbability, ""),
            Amount("groundwater at", zone.GroundwaterDepth, " m"),
            Amount("Vs30", zone.Vs30, " m/s"),
            zone.Landform is { } landform ? Landforms.Names[(int)landform] : null
        );

    private static string Describe(SurfaceFault fault) =>
        Listed(Amount("offset", fault.Offset, " cm"), Amount("chance of a break", fault.BreakProbability, ""));

    private static string? Amount(string name, double? value, string unit) =>
        value is null ? null : Invariant($"{name} {value:0.###}{unit}");

    private static string Listed(params string?[] parts) => string.Join(", ", parts.OfType<string>());
}
