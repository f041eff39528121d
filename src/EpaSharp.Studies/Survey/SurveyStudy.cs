using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Studies.Survey;

/// <summary>Builds the model of a gravity main from its survey, or from a route over the ground.</summary>
public sealed class SurveyStudy
{
    internal const double MinDiameterMm = 1;
    internal const double MinSpacing = 0.1;
    internal const double MinRoughness = 1;
    internal const double MaxRoughness = 200;

    /// <summary>In m/s: a faster flow suggests a diameter in the wrong unit.</summary>
    private const double MaxLikelyVelocity = 5;

    /// <summary>Of a difference of chainages, so that the model's file shows no rounding error.</summary>
    private const int LengthDigits = 10;

    private readonly SurveyRow[] rows;
    private readonly GroundSurface? ground;
    private readonly SurveySettings settings;

    /// <summary>From points that were surveyed, from the source on.</summary>
    /// <exception cref="InputException">There are fewer than two, or a number cannot be used.</exception>
    public SurveyStudy(IEnumerable<SurveyPoint> points, SurveySettings settings)
    {
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(settings);
        rows = [.. points];
        this.settings = settings;
        Check();
    }

    /// <summary>From the corners of a route, from the source on. Levels are taken from the ground along it.</summary>
    /// <exception cref="InputException">There are fewer than two, or a number cannot be used.</exception>
    public SurveyStudy(IEnumerable<RouteCorner> route, GroundSurface ground, SurveySettings settings)
    {
        ArgumentNullException.ThrowIfNull(route);
        ArgumentNullException.ThrowIfNull(ground);
        ArgumentNullException.ThrowIfNull(settings);
        rows = [.. route];
        this.ground = ground;
        this.settings = settings;
        Check();
    }

    /// <summary>Builds the model.</summary>
    /// <param name="progress">Told after each row.</param>
    /// <param name="cancellation">Seen at every node.</param>
    /// <exception cref="InputException">
    /// A row cannot follow those before it, or the head is below the source.
    /// </exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public SurveyResult Run(IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default)
    {
        var profile = ground is null ? null : new RouteProfile(rows.Cast<RouteCorner>(), ground.Terrain, settings);
        var alignment = new Alignment(settings, profile, cancellation);
        for (int i = 0; i < rows.Length; i++)
        {
            alignment.Add(rows[i]);
            progress?.Report(new StudyProgress("laying", (i + 1.0) / rows.Length));
        }
        var nodes = alignment.Nodes;
        var network = ModelOf(nodes);
        NetworkValidator.Require(network);
        double flow = nodes.Sum(node => node.Offtake);
        return new SurveyResult(network)
        {
            Length = nodes[^1].Chainage - nodes[0].Chainage,
            Flow = flow,
            Warnings = [.. Warnings(flow, firstDiameterMm: nodes[1].DiameterMm)],
        };
    }

    private static bool IsFinite(SurveyRow row)
    {
        double place = row switch
        {
            SurveyPoint point => point.Chainage + point.Level,
            RouteCorner corner => corner.X + corner.Y,
            _ => throw new ArgumentException("A row must be a survey point or a corner of a route.", nameof(row)),
        };
        return double.IsFinite(place + row.Offtake + (row.DiameterMm ?? 0));
    }

    private static IEnumerable<string> Warnings(double flow, double firstDiameterMm)
    {
        // L/s over mm² is 1000 m/s.
        double velocity = 4000 * flow / (Math.PI * firstDiameterMm * firstDiameterMm);
        if (velocity > MaxLikelyVelocity)
            yield return Invariant($"the first section carries {velocity:F0} m/s. Is its diameter in mm?");
        if (flow == 0)
            yield return "nothing is drawn from this main. Give its last row the design flow as its offtake_l_s.";
    }

    private void Check()
    {
        SettingRange.Require("diameter", settings.DiameterMm, MinDiameterMm);
        SettingRange.Require("spacing", settings.Spacing, MinSpacing);
        SettingRange.Require("roughness", settings.Roughness, MinRoughness, MaxRoughness);
        if (settings.Head is { } head && !double.IsFinite(head))
            throw new InputException("`head` is not a number.");
        int unusable = Array.FindIndex(rows, row => !IsFinite(row));
        if (unusable >= 0)
            throw new InputException(Invariant($"row {unusable + 1} has a value that is not a number."));
        if (rows.Length < 2)
            throw new InputException("a main needs at least two rows.");
    }

    private Network ModelOf(List<MainNode> main)
    {
        var source = main[0];
        double head = settings.Head ?? source.Level;
        if (head < source.Level)
            throw new InputException(
                Invariant(
                    $"`head`: \"{head}\" is below the first row's level of {source.Level} m. It is a level, and not a depth."
                )
            );
        List<Node> nodes = [new Reservoir(source.Id, head) { Position = source.Place }];
        List<Link> links = [];
        for (int i = 1; i < main.Count; i++)
        {
            var start = main[i - 1];
            var end = main[i];
            nodes.Add(
                new Junction(end.Id, end.Level)
                {
                    Position = end.Place,
                    Demands = end.Offtake == 0 ? [] : [new Demand(end.Offtake)],
                }
            );
            double length = Numbers.RoundToDigits(end.Chainage - start.Chainage, LengthDigits);
            links.Add(new Pipe(Invariant($"P{i}"), start.Id, end.Id, length, end.DiameterMm, settings.Roughness));
        }
        var empty = new Network();
        return empty with
        {
            Title = [settings.Title],
            Options = empty.Options with { FlowUnits = FlowUnits.Lps },
            Nodes = [.. nodes],
            Links = [.. links],
        };
    }
}
