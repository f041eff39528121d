namespace EpaSharp.Studies.Hazard;

/// <summary>What the ground does along each pipe, as means by length. Movements are in cm, and hold if the ground liquefies.</summary>
/// <param name="stretches">They are the first of the sites.</param>
/// <param name="pipes">How many there are.</param>
/// <param name="grounds">By site.</param>
/// <param name="failures">Of those sites.</param>
/// <param name="shaking">At those sites.</param>
internal sealed class PipeGround(
    List<Stretch> stretches,
    int pipes,
    Ground[] grounds,
    GroundFailures failures,
    ShakingField shaking
)
{
    /// <summary>For a pipe in ground of which nothing says whether it liquefies.</summary>
    private const double NotStated = double.NaN;

    public double[] Pgd() => ByPipe((site, motion) => failures.At(site, motion).Pgd);

    public double[] LateralSpread() => WhereStated(ByPipe(failures.LateralSpread), ground => ground.MovesByClass);

    public double[] Settlement() =>
        WhereStated(ByPipe((site, _) => failures.Settlement(site)), ground => ground.MovesByClass);

    /// <summary>Under scatter, the mean over some fields of shaking. With none, it is that of the typical shaking.</summary>
    public double[] ChanceOfLiquefaction(IEnumerable<Motion[]> scattered)
    {
        double[] sums = new double[pipes];
        int fields = 0;
        foreach (var motions in scattered)
        {
            Add(sums, site => Chance(site, motions[site]));
            fields++;
        }
        double[] means = fields == 0 ? ByPipe(Chance) : Array.ConvertAll(sums, sum => sum / fields);
        return WhereStated(means, ground => ground is not { Liquefaction: null, Susceptibility: null });
    }

    /// <summary>By stretch: at the median shaking or, for a set of events, the weighted mean over them.</summary>
    public double[] TypicalChances() => Typical(Chance);

    private double Chance(int site, Motion motion) => failures.ChanceOfLiquefaction(site, motion) ?? 0;

    private double[] Typical(Func<int, Motion, double> value)
    {
        double[] values = new double[stretches.Count];
        var means = new Dictionary<(int Station, Ground Ground), double>();
        for (int site = 0; site < values.Length; site++)
        {
            if (shaking.Events is not { } events || !grounds[site].NeedsPga)
            {
                values[site] = value(site, shaking.Typical[site]);
                continue;
            }
            var alike = (events.StationOf(site), grounds[site]);
            if (!means.ContainsKey(alike))
                means[alike] = events.Mean(events.StationOf(site), motion => value(site, motion));
            values[site] = means[alike];
        }
        return values;
    }

    private double[] ByPipe(Func<int, Motion, double> value)
    {
        double[] bySite = Typical(value);
        double[] means = new double[pipes];
        Add(means, site => bySite[site]);
        return means;
    }

    private void Add(double[] byPipe, Func<int, double> valueAt)
    {
        for (int site = 0; site < stretches.Count; site++)
        {
            var (pipe, start, end) = stretches[site];
            byPipe[pipe] += (end - start) * valueAt(site);
        }
    }

    private double[] WhereStated(double[] byPipe, Func<Ground, bool> isStated)
    {
        var stated = stretches.Where((_, site) => isStated(grounds[site])).Select(each => each.Pipe).ToHashSet();
        return [.. byPipe.Select((value, pipe) => stated.Contains(pipe) ? value : NotStated)];
    }
}
