using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>
/// Ranked-set sampling. A realization has as many candidates as there are ranks, each an ordinary draw. They are ranked by a guess
/// of their loss, and the realization is the one at the rank that its block deals it. Since that is as likely to be one rank as another, it
/// is an ordinary draw too, however poor the guess.
/// </summary>
/// <remarks>
/// Under scatter, a candidate's whole field of shaking would cost as much as solving it. So it is ranked on the damage that its own
/// random numbers give at the median shaking, times the factor by which its field departs from that at a few places.
/// Only its facilities get their own shaking. Each candidate has its own zones liquefy, as <see cref="ZonePreview"/> describes.
/// </remarks>
internal sealed class RankedSets(DamageSource source, DamageSampler sampler, DamageScore score)
{
    private const int Candidates = Strata.BlockSize;

    /// <summary>Bounds the cost of ranking. Shaking this far above the median ranks last anyway.</summary>
    private const double MaxFactor = 10;

    private readonly PipeHazard hazard = source.Hazard;
    private readonly CandidateRepairs keyed = new(source.Inventory);

    /// <summary>By pipe: its link, and how a repair from each cause turns out. Sizing every candidate's leaks would take longer.</summary>
    private readonly PipeOutcomes[] pipes =
    [
        .. source.Inventory.Pipes.Select(
            (pipe, i) =>
                new PipeOutcomes(pipe.Link, sampler.Chances(i, Cause.Shaking), sampler.Chances(i, Cause.Deformation))
        ),
    ];

    /// <summary>The candidate that a realization is. The motion is its event, or else the median shaking.</summary>
    public int Choose(RealizationStreams streams, GroundMotionSample motion)
    {
        double?[] factors = new double?[Candidates];
        long[] scores = new long[Candidates];
        var zones = new ZoneDraw?[Candidates];
        for (int candidate = 0; candidate < Candidates; candidate++)
        {
            var own = streams with { Candidate = candidate };
            var preview = hazard.HasScatter ? hazard.PreviewScatter(own.Shaking()) : null;
            factors[candidate] = Math.Min(MaxFactor, preview?.PgvFactor ?? 1);
            zones[candidate] = hazard.DrawsZones ? own.Zones() : null;
            scores[candidate] = ScoreOfFaults(own) + ScoreOfFacilities(own, motion, preview, zones[candidate]);
        }
        bool IsSpared(int candidate, RepairDraw repair) =>
            repair.Cause == Cause.Deformation
            && zones[candidate] is { } draw
            && !hazard.ZonePreview.Moves(repair.Pipe, repair.Position, motion.Motions, factors[candidate]!.Value, draw);
        void Add(int candidate, RepairDraw repair)
        {
            if (IsSpared(candidate, repair))
                return;
            var (link, shaking, deformation) = pipes[repair.Pipe];
            var chances = repair.Cause == Cause.Shaking ? shaking : deformation;
            if (repair.Severity < chances.Breaks)
                scores[candidate] += score.OfBreak(link);
            else if (repair.Severity < chances.Breaks + chances.Leaks)
                scores[candidate] += score.OfLeak(link);
        }
        DrawRepairs(streams, motion.Expected, factors, Add);
        // The sort is stable, so equal scores keep the order of their candidates.
        var mildestFirst = Enumerable.Range(0, Candidates).OrderBy(candidate => scores[candidate]);
        return mildestFirst.ElementAt(source.Strata.RankOf(streams.Realization));
    }

    /// <summary>Those of the candidate that was chosen, under its own shaking.</summary>
    public List<RepairDraw> RepairsOf(RealizationStreams chosen, ExpectedRepairs expected)
    {
        double?[] factors = new double?[Candidates];
        factors[chosen.Candidate!.Value] = 1;
        List<RepairDraw> repairs = [];
        DrawRepairs(chosen, expected, factors, (_, repair) => repairs.Add(repair));
        return repairs;
    }

    private void DrawRepairs(
        RealizationStreams streams,
        ExpectedRepairs expected,
        double?[] factors,
        Action<int, RepairDraw> found
    )
    {
        if (sampler.Sampling == Sampling.Poisson)
        {
            keyed.Draw(expected, factors, streams.KeyedPipes(), found);
            return;
        }
        // A fixed count ties the pipes together, so they cannot have numbers of their own.
        for (int candidate = 0; candidate < Candidates; candidate++)
        {
            if (factors[candidate] is not { } factor)
                continue;
            var own = streams with { Candidate = candidate };
            foreach (var repair in DamageSampler.DrawFixedCount(expected, own.Pipes(), factor))
                found(candidate, repair);
        }
    }

    private long ScoreOfFaults(RealizationStreams streams) =>
        hazard.Crossings.Count == 0 ? 0 : source.DrawFaults(streams).Sum(damage => score.OfBreak(damage.Element));

    private long ScoreOfFacilities(
        RealizationStreams streams,
        GroundMotionSample motion,
        ScatterPreview? preview,
        ZoneDraw? zones
    )
    {
        if (source.Facilities.All.Length == 0)
            return 0;
        FacilityLoad LoadOf(int facility) =>
            preview is null ? hazard.AtFacility(facility, motion, zones) : hazard.AtFacility(facility, preview, zones);
        return source.Facilities.DrawFailures(LoadOf, streams.Facilities()).Sum(score.OfFacility);
    }

    private readonly record struct PipeOutcomes(
        int Link,
        (double Breaks, double Leaks) Shaking,
        (double Breaks, double Leaks) Deformation
    );
}
