namespace EpaSharp.Studies.Hazard;

/// <summary>
/// Lets the candidates of a stratified realization share one pass over the pipes, though each has its own zones liquefy: repairs
/// are drawn as if all did, and a candidate keeps those in ground that liquefies for it.
/// </summary>
internal sealed class ZonePreview(List<Stretch> stretches, GroundFailures failures)
{
    /// <summary>Stretches are in the order of their pipes, and then along each.</summary>
    private static readonly Comparer<Stretch> ByStart = Comparer<Stretch>.Create(
        (one, other) => (one.Pipe, one.Start).CompareTo((other.Pipe, other.Start))
    );

    /// <summary>Whether the ground moves at a place along a pipe, with the PGA taken as a factor times that of the motions.</summary>
    public bool Moves(int pipe, double position, Motion[] motions, double factor, ZoneDraw draw)
    {
        int found = stretches.BinarySearch(new Stretch(pipe, position, position), ByStart);
        int site = found >= 0 ? found : ~found - 1;
        if (!failures.IsDrawnAt(site))
            return true;
        var motion = motions[site] with { Pga = factor * motions[site].Pga };
        return failures.Outcome(site, failures.ChanceOfLiquefaction(site, motion) ?? 1, draw) > 0;
    }
}
