using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Studies.Survey;

/// <summary>A node of a main, with the diameter of the section that ends there, and the L/s drawn there.</summary>
internal sealed record MainNode(
    string Id,
    double Chainage,
    double Level,
    double DiameterMm,
    double Offtake,
    MapPoint Place
);

/// <summary>
/// Lays the nodes of a main from its source on, row by row. The first row that is wrong ends the work.
/// </summary>
/// <param name="settings">The first diameter.</param>
/// <param name="profile">Needed for the corners of a route.</param>
/// <param name="cancellation">Seen at every node.</param>
internal sealed class Alignment(SurveySettings settings, RouteProfile? profile, CancellationToken cancellation)
{
    /// <summary>In m: lets a vertical section pass.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Of an interpolated level, so that the model's file shows no rounding error.</summary>
    private const int LevelDigits = 12;

    private readonly HashSet<string> ids = [];
    private double? diameterMm = settings.DiameterMm;

    public List<MainNode> Nodes { get; } = [];

    /// <exception cref="InputException">The row cannot follow those before it.</exception>
    public void Add(SurveyRow row)
    {
        diameterMm = row.DiameterMm ?? diameterMm;
        bool isSource = Nodes.Count == 0;
        if (!isSource && diameterMm is not > 0)
            throw row.Error("the section that ends here needs a diameter above 0. Give diameter_mm, or `diameter`.");
        if (isSource && row.Offtake != 0)
            throw row.Error("the first row is the source, and can have no offtake.");
        if (row is RouteCorner corner)
            WalkTo(corner);
        else
            AddSurveyed((SurveyPoint)row);
        string id = row.Id?.Replace(' ', '-') ?? Nodes[^1].Id;
        if (!ids.Add(id))
            throw row.Error($"the ID {id} is used twice.");
        Nodes[^1] = Nodes[^1] with { Id = id, Offtake = row.Offtake };
    }

    private void AddNode(double chainage, double level, MapPoint place)
    {
        cancellation.ThrowIfCancellationRequested();
        Nodes.Add(new MainNode(Invariant($"N{Nodes.Count + 1}"), chainage, level, diameterMm ?? 0, Offtake: 0, place));
    }

    /// <summary>With no plan to draw, the model's map shows the longitudinal section.</summary>
    private void AddSurveyed(SurveyPoint point)
    {
        if (Nodes is [.., var before])
        {
            if (point.Chainage <= before.Chainage)
                throw point.Error(
                    Invariant(
                        $"the chainage runs backwards or stands still: {point.Chainage} m after {before.Chainage} m."
                    )
                );
            if (Math.Abs(point.Level - before.Level) > point.Chainage - before.Chainage + Rounding)
                throw point.Error(
                    "the level changes by more than the length of the section. Is the chainage in metres?"
                );
        }
        AddNode(point.Chainage, point.Level, new MapPoint(point.Chainage, point.Level));
    }

    /// <summary>Goes straight on to a corner of the route. Chainage follows the slope, as the pipe does.</summary>
    private void WalkTo(RouteCorner corner)
    {
        foreach (var (place, level, run) in profile!.StepsTo(number: ids.Count, corner))
        {
            double chainage = Nodes is [.., var before] ? before.Chainage + double.Hypot(run, level - before.Level) : 0;
            AddNode(chainage, Numbers.RoundToDigits(level, LevelDigits), place);
        }
    }
}
