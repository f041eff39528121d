using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Tests.Geography;

/// <summary>
/// Holds every system of the table against PROJ without grids, both ways, at five points of its area of use. The expected places
/// are those that cs2cs gives for the system's code, so a text that loses part of the definition shows as wrong.
/// </summary>
internal sealed class SystemTableTests
{
    private const double MaxMetres = 25;

    /// <summary>In degrees: a little more than the band in which we fade from one shift to the next.</summary>
    private const double FadeReach = 0.03;

    /// <summary>As shares of the area of use, from its south-west corner.</summary>
    private static readonly (double East, double North)[] Spots =
    [
        (0.5, 0.5),
        (0.13, 0.17),
        (0.86, 0.21),
        (0.19, 0.83),
        (0.81, 0.88),
    ];

    /// <summary>From best to worst. A system is as good as its worst point.</summary>
    private enum Verdict
    {
        WithinAMetre,
        Right,

        /// <summary>PROJ jumps from one shift to another within 3 km, and we agree with it there.</summary>
        AtAStep,

        /// <summary>PROJ's two directions disagree by over 25 m, and we agree with one of them.</summary>
        OneWay,

        /// <summary>PROJ places an obsolete system's text as its successor, and so otherwise than its code. So do we.</summary>
        SharedText,

        Refused,
        Wrong,
    }

    private static IEnumerable<string> AllCodes =>
        SystemTable.Codes.Select(key => key.Contains(':') ? key : "EPSG:" + key);

    /// <summary>EPASHARP_SYSTEMS narrows it to some codes, with spaces between them.</summary>
    [Test]
    public void EverySystemIsRightOrRefusedByCodeAndByEsriText() =>
        Check(
            Environment.GetEnvironmentVariable("EPASHARP_SYSTEMS")?.Trim().Split(' ') ?? [.. AllCodes],
            Proj.Dialect.Esri
        );

    [Test]
    public void DrawOfSystemsIsRightOrRefusedInEveryDialect()
    {
        string[] codes = [.. AllCodes.Where(code => code.StartsWith("EPSG", StringComparison.Ordinal))];
        new Random(1).Shuffle(codes);
        Check(codes[..300], Enum.GetValues<Proj.Dialect>());
    }

    private static void Check(string[] codes, params Proj.Dialect[] dialects)
    {
        using var proj = new Proj(isIndexed: true);
        var findings = new List<Finding>();
        foreach (string code in codes)
        {
            nint system = proj.System(code);
            var way = proj.WayToWgs84(system);
            var places = SpotsIn(proj.AreaOf(system));
            bool counts = IsProjectedWithShift(code);
            findings.Add(new Finding("code", code, counts, Judge(code, code, way, places, proj)));
            foreach (var dialect in dialects)
            {
                if (proj.Text(system, dialect) is { } text)
                    findings.Add(new Finding(dialect.ToString(), code, counts, Judge(code, text, way, places, proj)));
            }
            proj.Forget();
        }
        using (Assert.EnterMultipleScope())
        {
            foreach (var form in findings.GroupBy(finding => finding.Form))
                AssertRightOrRefused(form.Key, [.. form], codes.Length);
        }
    }

    private static void AssertRightOrRefused(string form, Finding[] findings, int systems)
    {
        var codes = findings.ToLookup(finding => finding.Verdict, finding => finding.Code);
        int counted = findings.Count(finding => finding.Counts);
        int accepted = findings.Count(finding => finding.Counts && finding.Verdict != Verdict.Refused);
        TestContext.Out.WriteLine(
            $"By {form}, {accepted} of {counted} projected EPSG systems with a shift are accepted."
        );
        foreach (var group in codes.OrderBy(group => group.Key))
        {
            bool isPlain = group.Key is Verdict.WithinAMetre or Verdict.Right;
            TestContext.Out.WriteLine($"  {group.Key}: {group.Count()} {(isPlain ? "" : string.Join(' ', group))}");
        }
        int right = codes[Verdict.WithinAMetre].Count() + codes[Verdict.Right].Count();
        Assert.That(string.Join(' ', codes[Verdict.Wrong]), Is.Empty, $"wrong by {form}");
        Assert.That(accepted, Is.AtLeast(0.95 * counted), $"accepted by {form}");
        Assert.That(right, Is.AtLeast(0.9 * systems), $"right by {form}");
    }

    private static bool IsProjectedWithShift(string code) =>
        code.Split(':') is ["EPSG", var number]
        && SystemTable.Find(number) is { Conversion: not null, Datum.Shift.IsKnown: true };

    private static GeoPoint[] SpotsIn(Extent area) =>
        Array.ConvertAll(Spots, spot => new GeoPoint(
            Math.IEEERemainder(double.Lerp(area.West, area.East, spot.East), 360),
            double.Lerp(area.South, area.North, spot.North)
        ));

    private static Verdict Judge(string code, string text, Proj.Way way, GeoPoint[] places, Proj proj)
    {
        Projection projection;
        try
        {
            projection = Projection.Parse(text);
        }
        catch (InputException)
        {
            return Verdict.Refused;
        }
        var verdict = Compare(projection, way, places);
        string takenFor = projection.EpsgCode is { } number ? Invariant($"EPSG:{number}") : code;
        if (verdict != Verdict.Wrong || text == code || takenFor == code)
            return verdict;

        // The judge is then cs2cs with this very text: over the other system's area, and wherever else we give no warning.
        GeoPoint[] claimed =
        [
            .. SpotsIn(proj.AreaOf(proj.System(takenFor))),
            .. places.Where(place => projection.WarningsAt([place], "it").Count == 0),
        ];
        var ofText = proj.WayToWgs84(proj.System(text));
        return Compare(projection, ofText, claimed) == Verdict.Wrong ? Verdict.Wrong : Verdict.SharedText;
    }

    /// <summary>A system that PROJ cannot convert at any point must be refused.</summary>
    private static Verdict Compare(Projection projection, Proj.Way way, GeoPoint[] places) =>
        places
            .Where(place => way is not null && double.IsFinite(way.Project(place).X))
            .Select(place => CompareAt(place, projection, way))
            .DefaultIfEmpty(Verdict.Wrong)
            .Max();

    private static Verdict CompareAt(GeoPoint place, Projection projection, Proj.Way way)
    {
        var coordinates = way.Project(place);
        var located = way.Locate(coordinates);
        double missFromWgs84 = Miss(projection, coordinates, place);
        double missToWgs84 = Miss(projection, coordinates, located);
        double worse = Math.Max(missFromWgs84, missToWgs84);
        if (worse <= MaxMetres)
            return worse <= 1 ? Verdict.WithinAMetre : Verdict.Right;
        if (Metres(place, located) > MaxMetres && Math.Min(missFromWgs84, missToWgs84) <= MaxMetres)
            return Verdict.OneWay;

        // An error of ours could not fall from 25 m to 5 m within so short a way.
        GeoPoint[] neighbours =
        [
            new GeoPoint(place.Lon - FadeReach, place.Lat - FadeReach),
            new GeoPoint(place.Lon - FadeReach, place.Lat + FadeReach),
            new GeoPoint(place.Lon + FadeReach, place.Lat - FadeReach),
            new GeoPoint(place.Lon + FadeReach, place.Lat + FadeReach),
        ];
        return neighbours.Any(near => Miss(projection, way.Project(near), near) <= 5) ? Verdict.AtAStep : Verdict.Wrong;
    }

    /// <summary>In metres on the ground, the larger of our two directions.</summary>
    private static double Miss(Projection projection, MapPoint coordinates, GeoPoint place)
    {
        try
        {
            var returned = projection.Locate(projection.Project(place));
            return Math.Max(Metres(place, projection.Locate(coordinates)), Metres(place, returned));
        }
        catch (InputException)
        {
            return double.PositiveInfinity;
        }
    }

    private static double Metres(GeoPoint one, GeoPoint other) =>
        one.IsOnEarth && other.IsOnEarth ? 1000 * one.KilometresTo([other]) : double.PositiveInfinity;

    /// <param name="Form">By code, or in which dialect.</param>
    /// <param name="Code">The system's.</param>
    /// <param name="Counts">Whether it is a projected system of EPSG's with a known shift.</param>
    /// <param name="Verdict">Of its worst point.</param>
    private sealed record Finding(string Form, string Code, bool Counts, Verdict Verdict);
}
