using EpaSharp.Model;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Tests.Geography;

/// <summary>
/// Holds every system of the table against PROJ without grids, both ways, at five points of its area of use. The expected coordinates
/// are PROJ's for the system's code, so a text that loses part of the definition shows as wrong.
/// </summary>
internal sealed class SystemTableTests
{
    private const double MaxMetres = 25;

    /// <summary>As shares of the area of use, from its south-west corner.</summary>
    private static readonly (double East, double North)[] Spots =
    [
        (0.5, 0.5),
        (0.13, 0.17),
        (0.86, 0.21),
        (0.19, 0.83),
        (0.81, 0.88),
    ];

    private static IEnumerable<string> AllCodes =>
        SystemTable.Codes.Select(key => key.Contains(':') ? key : "EPSG:" + key);

    /// <summary>EPASHARP_SYSTEMS narrows it to some codes, with spaces between them.</summary>
    [Test]
    [Explicit("PROJ takes about two minutes.")]
    public void EverySystemIsRightOrRefusedByCodeAndByEsriText() =>
        Check(Environment.GetEnvironmentVariable("EPASHARP_SYSTEMS")?.Trim().Split(' ') ?? AllCodes, Proj.Dialect.Esri);

    [Test]
    public void DrawOfSystemsIsRightOrRefusedInEveryDialect()
    {
        string[] codes = [.. AllCodes.Where(code => code.StartsWith("EPSG", StringComparison.Ordinal))];
        new Random(1).Shuffle(codes);
        Check(codes[..300], Enum.GetValues<Proj.Dialect>());
    }

    private static void Check(IEnumerable<string> codes, params Proj.Dialect[] dialects)
    {
        using var proj = new Proj();
        var judge = new Judge(proj);
        var tallies = new Dictionary<string, Tally>();
        foreach (string code in codes)
        {
            string key = code.Replace("EPSG:", "", StringComparison.Ordinal);
            nint system = proj.System(code);
            var listed = SystemTable.Find(key);
            bool counts = code != key && listed.Conversion is not null && listed.Datum.Shift.IsKnown;
            var samples = judge.SamplesOf(system, isDirect: false);
            void Add(string form, string text)
            {
                tallies.TryAdd(form, new Tally());
                tallies[form].Add(code, text, samples, counts, judge);
            }

            Add("code", code);
            foreach (var dialect in dialects)
            {
                if (proj.Text(system, dialect) is { } text)
                    Add(dialect.ToString(), text);
            }
        }
        foreach (var (form, tally) in tallies)
            TestContext.Out.WriteLine($"By {form}: {tally}");
        using (Assert.EnterMultipleScope())
        {
            foreach (var (form, tally) in tallies)
            {
                Assert.That(string.Join(' ', tally.Wrong), Is.Empty, $"wrong by {form}");
                Assert.That(tally.ShareAccepted, Is.AtLeast(0.95), $"accepted by {form}");
                Assert.That(tally.Right, Is.AtLeast(0.9 * codes.Count()), $"right by {form}");
            }
        }
    }

    private sealed record Sample(GeoPoint Place, MapPoint Coordinates);

    private sealed class Judge(Proj proj)
    {
        /// <summary>In degrees: a little more than the band in which we fade from one shift to the next.</summary>
        private const double Reach = 0.03;

        private readonly nint wgs84 = proj.System("EPSG:4326");
        private readonly Dictionary<string, Func<MapPoint, MapPoint>> waysToDatums = [];

        /// <summary>
        /// The way to a datum as a whole may differ from that to one of its systems, which has the last word. An obsolete system may
        /// have the very text of its successor. PROJ refuses Esri's scale of −1, which means axes to the west and south.
        /// </summary>
        public IEnumerable<List<Sample>> SecondOpinions(string code, string text, Projection projection)
        {
            nint system = proj.System(code);
            yield return SamplesOf(system, isDirect: true);
            if (text != code && projection.EpsgCode is { } successor)
                yield return SamplesOf(proj.System(Invariant($"EPSG:{successor}")), isDirect: true);
            const string turned = "\"Scale_Factor\",-1.0";
            if (proj.Text(system, Proj.Dialect.Esri) is { } esri && esri.Contains(turned, StringComparison.Ordinal))
            {
                nint upright = proj.System(esri.Replace(turned, "\"Scale_Factor\",1.0", StringComparison.Ordinal));
                yield return SamplesOf(upright, isDirect: true, proj.AreaOf(system))
                    .ConvertAll(each =>
                        each with
                        {
                            Coordinates = new MapPoint(-each.Coordinates.X, -each.Coordinates.Y),
                        }
                    );
            }
        }

        /// <summary>None if PROJ cannot use the system. Seeking the direct way is slow, so otherwise each datum's is sought once.</summary>
        public List<Sample> SamplesOf(nint system, bool isDirect, Extent? within = null)
        {
            nint geographic = proj.GeographicOf(system);
            string datum = Proj.CodeOf(geographic);
            if (datum == ":" || !waysToDatums.ContainsKey(datum))
                waysToDatums[datum] = proj.Way(wgs84, geographic);
            var toDatum = waysToDatums[datum];
            var way = isDirect ? proj.Way(wgs84, system) : proj.Way(geographic, system);
            if (isDirect)
                toDatum ??= point => point;
            if (way is null || toDatum is null)
                return [];
            var area = within ?? proj.AreaOf(system);
            var samples = new List<Sample>();
            foreach (var (east, north) in Spots)
            {
                double longitude = Math.IEEERemainder(double.Lerp(area.West, area.East, east), 360);
                var place = new MapPoint(longitude, double.Lerp(area.South, area.North, north));
                var coordinates = way(isDirect ? place : toDatum(place));
                if (double.IsFinite(coordinates.X) && (samples.Count == 0 || !StepsNear(place, toDatum)))
                    samples.Add(new Sample(new GeoPoint(place.X, place.Y), coordinates));
            }
            return samples;
        }

        /// <summary>Whether PROJ jumps by 20 m from one shift to another near a point, so that it has no one answer there.</summary>
        private static bool StepsNear(MapPoint place, Func<MapPoint, MapPoint> toDatum)
        {
            const double jumpDegrees = 20 / 111e3;
            var middle = toDatum(place);
            bool Jumps(double east, double north)
            {
                var one = toDatum(new MapPoint(place.X + east, place.Y + north));
                var other = toDatum(new MapPoint(place.X - east, place.Y - north));
                return double.Hypot(one.X + other.X - 2 * middle.X, one.Y + other.Y - 2 * middle.Y) > jumpDegrees;
            }
            return Jumps(Reach, Reach) || Jumps(Reach, -Reach);
        }
    }

    private sealed class Tally
    {
        private readonly List<string> refused = [];
        private int counted;
        private int accepted;
        private int withinAMetre;
        private double worst;

        public List<string> Wrong { get; } = [];

        public int Right { get; private set; }

        /// <summary>Of the projected EPSG systems with a known shift.</summary>
        public double ShareAccepted => (double)accepted / counted;

        public void Add(string code, string text, List<Sample> samples, bool counts, Judge judge)
        {
            counted += counts ? 1 : 0;
            Projection projection;
            try
            {
                projection = Projection.Parse(text);
            }
            catch (InputException)
            {
                refused.Add(code);
                return;
            }
            accepted += counts ? 1 : 0;

            // A system that PROJ cannot judge must be refused.
            double Worst(List<Sample> all) =>
                all.Count == 0 ? double.PositiveInfinity : all.Max(sample => Miss(projection, sample));
            double metres = Worst(samples);
            if (metres > MaxMetres)
                metres = judge.SecondOpinions(code, text, projection).Min(Worst);
            if (metres > MaxMetres)
            {
                Wrong.Add(Invariant($"{code}:{metres:F0}m"));
                return;
            }
            Right++;
            withinAMetre += metres <= 1 ? 1 : 0;
            worst = Math.Max(worst, metres);
        }

        public override string ToString() =>
            Invariant(
                $"{Right} right ({withinAMetre} within 1 m, the worst {worst:F1} m), {refused.Count} refused, {Wrong.Count} wrong; "
            )
            + Invariant($"{accepted} of {counted} projected EPSG systems with a shift are accepted. ")
            + $"Wrong: {string.Join(' ', Wrong)}. Refused: {string.Join(' ', refused)}";

        /// <summary>In metres on the ground, the larger of the two directions.</summary>
        private static double Miss(Projection projection, Sample sample)
        {
            try
            {
                var located = projection.Locate(sample.Coordinates);
                var returned = projection.Locate(projection.Project(sample.Place));
                return 1000 * Math.Max(sample.Place.KilometresTo([located]), sample.Place.KilometresTo([returned]));
            }
            catch (InputException)
            {
                return double.PositiveInfinity;
            }
        }
    }
}
