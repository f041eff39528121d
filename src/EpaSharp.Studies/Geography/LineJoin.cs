using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace EpaSharp.Studies.Geography;

/// <summary>A line of a register that runs along a pipe.</summary>
/// <param name="Line">Its place among the lines.</param>
/// <param name="Share">Of the pipe's length.</param>
/// <param name="Distance">The mean between the two over that share, in metres.</param>
internal readonly record struct LineCover(int Line, double Share, double Distance);

/// <summary>
/// Finds which lines of a register run along each pipe of a model. A pipe is looked at in stations a few metres apart. Each
/// pair of a pipe and a line that is near and parallel at some of them gets a misfit, and the pairs take their stations in the
/// order of it. A stretch of a line serves one pipe only, which keeps parallel mains apart.
/// </summary>
internal sealed class LineJoin
{
    /// <summary>In metres: a main may be drawn anywhere across its street.</summary>
    public const double DefaultReach = 15;

    /// <summary>A pipe that lines cover for less of its length has no match.</summary>
    public const double MinCover = 0.5;

    private const double StationSpacing = 5;
    private const int MinStations = 4;
    private const int MaxStations = 100;

    /// <summary>The sine of 30°. A line at a greater angle crosses the pipe, or branches from it.</summary>
    private const double MaxSine = 0.5;

    /// <summary>In metres: how far a station may lie beyond the end of a line.</summary>
    private const double MaxOvershoot = 1;

    /// <summary>A bore and its nominal size differ by less than this factor, and two sizes mostly by more.</summary>
    private const double SameSize = 1.15;

    /// <summary>Fewer pipes do not show a shift of the whole register.</summary>
    private const int MinPipesForShift = 20;
    private const int MaxPipesForShift = 2000;
    private const int ShiftRounds = 5;

    private readonly PlaneLine[] pipes;
    private readonly PlaneLine[] lines;
    private readonly double reach;
    private readonly STRtree<(int Line, int Segment)> segments = new();

    /// <summary>By line, the stretches that pipes have taken, in metres from its start.</summary>
    private readonly List<Claim>?[] claims;

    /// <param name="pipes">The model's.</param>
    /// <param name="lines">The register's, on the same plane.</param>
    /// <param name="reach">The greatest distance between a pipe and its line, in metres.</param>
    public LineJoin(PlaneLine[] pipes, PlaneLine[] lines, double reach)
    {
        this.pipes = pipes;
        this.lines = lines;
        this.reach = reach;
        claims = new List<Claim>?[lines.Length];
        for (int line = 0; line < lines.Length; line++)
        {
            for (int segment = 0; segment < lines[line].SegmentCount; segment++)
                segments.Insert(lines[line].BoxOf(segment), (line, segment));
        }
        Shift = FindShift();
    }

    /// <summary>In metres, from the model to the register as a whole, as another datum gives. It is taken out before lines are ranked.</summary>
    public PlanePoint Shift { get; }

    /// <summary>By pipe, its lines, with the longest cover first. There are none for a pipe that is covered too little.</summary>
    public LineCover[][] Run(CancellationToken cancellation = default)
    {
        var pairs = new List<Pair>();
        for (int pipe = 0; pipe < pipes.Length; pipe++)
        {
            cancellation.ThrowIfCancellationRequested();
            pairs.AddRange(PairsOf(pipe));
        }
        var taken = Array.ConvertAll(pipes, pipe => new Foot?[StationCount(pipe)]);
        foreach (var pair in pairs.OrderBy(pair => pair.Misfit))
            Take(pair, taken[pair.Pipe]);
        var covers = Array.ConvertAll(taken, CoversOf);
        var served = covers.SelectMany(each => each).Select(cover => cover.Line).ToHashSet();
        for (int pipe = 0; pipe < pipes.Length; pipe++)
        {
            if (covers[pipe].Length > 0 || LineBetweenEnds(pipe, served) is not { } cover)
                continue;
            covers[pipe] = [cover];
            served.Add(cover.Line);
        }
        return covers;
    }

    private static int StationCount(PlaneLine pipe) =>
        (int)Math.Clamp(Math.Ceiling(pipe.Length / StationSpacing), MinStations, MaxStations);

    private static LineCover[] CoversOf(Foot?[] stations)
    {
        var feet = stations.OfType<Foot>().ToList();
        if (feet.Count < MinCover * stations.Length)
            return [];
        var covers = feet.GroupBy(foot => foot.Line)
            .Select(line => new LineCover(
                line.Key,
                (double)line.Count() / stations.Length,
                line.Average(foot => foot.Distance)
            ));
        return [.. covers.OrderByDescending(cover => cover.Share)];
    }

    private static bool DifferInSize(PlaneLine pipe, PlaneLine line) =>
        pipe.Diameter is { } ours
        && line.Diameter is { } theirs
        && Math.Max(ours, theirs) > SameSize * Math.Min(ours, theirs);

    private IList<(int Line, int Segment)> SegmentsNear(PlanePoint point) =>
        segments.Query(new Envelope(point.X - reach, point.X + reach, point.Y - reach, point.Y + reach));

    /// <summary>The nearest point of each line that is within reach of a station, and runs the pipe's way there.</summary>
    private List<Foot> FeetAt(PlaneLine pipe, int station, int stationCount, PlanePoint shift)
    {
        var feet = new List<Foot>();
        if (pipe.Length == 0)
            return feet;
        var (place, direction) = pipe.At((station + 0.5) / stationCount * pipe.Length);
        var shifted = place + shift;
        foreach (var (index, segment) in SegmentsNear(place))
        {
            var line = lines[index];
            double sine = Math.Abs(direction.Cross(line.DirectionOf(segment)));
            if (sine > MaxSine)
                continue;
            double distance = line.Nearest(segment, place).Gap.Length;
            var nearest = line.Nearest(segment, shifted);
            if (distance > reach || nearest.Overshoot > MaxOvershoot)
                continue;
            var foot = new Foot(station, index, nearest.Along, distance, nearest.Gap, sine);
            int earlier = feet.FindIndex(each => each.Line == index);
            if (earlier < 0)
                feet.Add(foot);
            else if (foot.Gap.Length < feet[earlier].Gap.Length)
                feet[earlier] = foot;
        }
        return feet;
    }

    /// <summary>
    /// A pipe shows only the part of the shift that is across it, so the shift is fitted to many by least squares. Each round
    /// leaves out the third that fit worst, among which are those whose nearest line is not their own.
    /// </summary>
    private PlanePoint FindShift()
    {
        int step = 1 + pipes.Length / MaxPipesForShift;
        var sample = pipes.Where((pipe, index) => index % step == 0 && pipe.Length > 0).ToList();
        var shift = new PlanePoint(0, 0);
        for (int round = 0; round < ShiftRounds; round++)
        {
            var gaps = new List<(PlanePoint Normal, double Across)>();
            foreach (var pipe in sample)
            {
                var feet = FeetAt(pipe, station: 0, stationCount: 1, shift);
                if (feet.Count == 0)
                    continue;
                var normal = pipe.At(pipe.Length / 2).Direction.TurnedLeft;
                gaps.Add((normal, normal.Dot(feet.MinBy(foot => foot.Gap.Length)!.Gap)));
            }
            if (gaps.Count < MinPipesForShift)
                break;
            int kept = round == 0 ? gaps.Count : gaps.Count * 2 / 3;
            shift += BestShift(gaps.OrderBy(gap => Math.Abs(gap.Across)).Take(kept));
        }
        return shift;
    }

    private static PlanePoint BestShift(IEnumerable<(PlanePoint Normal, double Across)> gaps)
    {
        // This keeps the shift at zero along a direction that all the pipes share.
        const double Damping = 0.1;
        double xx = Damping;
        double yy = Damping;
        double xy = 0;
        var sum = new PlanePoint(0, 0);
        foreach (var (normal, across) in gaps)
        {
            xx += normal.X * normal.X;
            yy += normal.Y * normal.Y;
            xy += normal.X * normal.Y;
            sum += normal * across;
        }
        double determinant = xx * yy - xy * xy;
        return new PlanePoint((yy * sum.X - xy * sum.Y) / determinant, (xx * sum.Y - xy * sum.X) / determinant);
    }

    private IEnumerable<Pair> PairsOf(int pipe)
    {
        int count = StationCount(pipes[pipe]);
        return Enumerable
            .Range(0, count)
            .SelectMany(station => FeetAt(pipes[pipe], station, count, Shift))
            .GroupBy(foot => foot.Line, (line, feet) => PairOf(pipe, line, [.. feet]));
    }

    /// <summary>
    /// The misfit is in metres: the gap, and up to the reach for each of the angle, another diameter, and an overlap that is
    /// only part of the shorter of the two, as with the next line along the street.
    /// </summary>
    private Pair PairOf(int pipeIndex, int lineIndex, Foot[] feet)
    {
        var pipe = pipes[pipeIndex];
        var line = lines[lineIndex];
        double overlap = pipe.Length * feet.Length / StationCount(pipe);
        double shortfall = 1 - Math.Min(1, overlap / Math.Min(pipe.Length, line.Length));
        double angle = feet.Average(foot => foot.Sine) / MaxSine;
        double size = DifferInSize(pipe, line) ? 1 : 0;
        double misfit = feet.Average(foot => foot.Gap.Length) + reach * (shortfall + angle / 2 + size / 2);
        return new Pair(pipeIndex, lineIndex, feet, misfit);
    }

    private void Take(Pair pair, Foot?[] stations)
    {
        claims[pair.Line] ??= [];
        var onLine = claims[pair.Line]!;
        bool IsFree(Foot foot) =>
            stations[foot.Station] is null && !onLine.Exists(claim => claim.From < foot.Along && foot.Along < claim.To);
        var free = Array.FindAll(pair.Feet, IsFree);
        double halfSpacing = pipes[pair.Pipe].Length / stations.Length / 2;
        foreach (var (index, foot) in free.Index())
        {
            stations[foot.Station] = foot;
            var claim = new Claim(foot.Along - halfSpacing, foot.Along + halfSpacing);
            bool followsOn = index > 0 && Math.Abs(foot.Along - free[index - 1].Along) < 3 * halfSpacing;
            if (followsOn)
                onLine[^1] = new Claim(Math.Min(onLine[^1].From, claim.From), Math.Max(onLine[^1].To, claim.To));
            else
                onLine.Add(claim);
        }
    }

    /// <summary>Many models draw a pipe straight from node to node, while its line follows the bends of the street.</summary>
    private LineCover? LineBetweenEnds(int pipeIndex, HashSet<int> served)
    {
        var pipe = pipes[pipeIndex];
        // The ends of a short pipe are near those of any short line.
        double limit = Math.Min(reach, pipe.Length / 4);
        var candidates = SegmentsNear(pipe.Start)
            .Select(segment => segment.Line)
            .Where(line => !served.Contains(line))
            .Select(line => new LineCover(line, Share: 1, pipe.GapAtEnds(lines[line])))
            .Where(cover => cover.Distance <= limit)
            .OrderBy(cover => DifferInSize(pipe, lines[cover.Line]))
            .ThenBy(cover => cover.Distance);
        return candidates.Cast<LineCover?>().FirstOrDefault();
    }

    /// <summary>Where a station of a pipe meets a line.</summary>
    /// <param name="Station">Its number along the pipe.</param>
    /// <param name="Line">The line.</param>
    /// <param name="Along">In metres from the line's start.</param>
    /// <param name="Distance">As they are drawn.</param>
    /// <param name="Gap">From the station to the line, without the register's shift.</param>
    /// <param name="Sine">Of the angle between them.</param>
    private sealed record Foot(int Station, int Line, double Along, double Distance, PlanePoint Gap, double Sine);

    private sealed record Pair(int Pipe, int Line, Foot[] Feet, double Misfit);

    private readonly record struct Claim(double From, double To);
}
