using EpaSharp.Studies.Geography;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Hazard;

/// <summary>Peak ground velocity in cm/s and acceleration in g, or the standard deviations of their logarithms.</summary>
internal record struct Motion(double Pgv, double Pga)
{
    /// <summary>For a motion that the shaking does not give.</summary>
    public const double Unknown = double.NaN;

    public static bool IsKnown(double motion) => !double.IsNaN(motion);
}

/// <summary>Where a study needs the shaking: along its pipes, and from <paramref name="FirstFacility"/> on at its facilities.</summary>
internal sealed record Sites(GeoPoint[] Places, Ground[] Grounds, int FirstFacility)
{
    /// <summary>The pipe or facility that a site is of, for messages.</summary>
    public Func<int, string> OwnerOf { get; init; } = site => Invariant($"site {site + 1}");

    /// <summary>False at a facility, and along a pipe with a PGV or a repair rate of its own.</summary>
    public Func<int, bool> NeedsPgv { get; init; } = site => site < FirstFacility;

    /// <summary>PGA matters to facilities, and to ground whose liquefaction follows from its class.</summary>
    public bool NeedsPga(int site) => site >= FirstFacility || Grounds[site].NeedsPga;
}

/// <summary>As much of one scattered field as is quick to work out.</summary>
/// <param name="PgvFactor">What it multiplies the median PGV by, as a geometric mean over a few sites.</param>
/// <param name="Pgas">At each facility.</param>
internal sealed record ScatterPreview(double PgvFactor, double[] Pgas);

/// <summary>The shaking at a study's sites.</summary>
/// <param name="Typical">The median, or the weighted mean over a set of events.</param>
internal sealed record ShakingField(Motion[] Typical)
{
    /// <summary>The places at which <see cref="Preview"/> looks.</summary>
    private const int PreviewSites = 4;

    /// <summary>Fills in random shaking about the median; null if there is no scatter.</summary>
    public Action<RandomStream, Motion[]>? Scatter { get; private init; }

    /// <summary>A quick look at what <see cref="Scatter"/> gives from the same random numbers.</summary>
    public Func<RandomStream, ScatterPreview>? Preview { get; private init; }

    /// <summary>Null unless the shaking is a set of events.</summary>
    public EventSet? Events { get; init; }

    /// <summary>What a user should know of how the shaking was taken.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>
    /// ln Y = ln median + τ·η + φ·ε. PGV and PGA share the event's η. Each has a field ε with its own range of correlation,
    /// and that of PGA is worked out only where it is needed.
    /// </summary>
    public static ShakingField Scattered(
        Motion[] medians,
        Motion between,
        Motion[] within,
        Sites sites,
        Coefficients coefficients
    )
    {
        var origin = sites.Places.FirstOrDefault();
        var ofPgv = new CorrelatedField(sites.Places, origin, coefficients["scatter.range-km"]);
        int[] pgaSites = [.. Enumerable.Range(0, medians.Length).Where(sites.NeedsPga)];
        // These count among the sites that need a PGA.
        int[] facilities = [.. Enumerable.Range(0, pgaSites.Length).Where(i => pgaSites[i] >= sites.FirstFacility)];
        var ofPga = new CorrelatedField(
            Array.ConvertAll(pgaSites, site => sites.Places[site]),
            origin,
            coefficients["scatter.pga-range-km"]
        );
        void Scatter(RandomStream random, Motion[] motions)
        {
            double eventTerm = random.Normal();
            var waves = ofPgv.DrawWaves(random);
            double[] pgvTerms = ofPgv.Sum(waves);
            for (int i = 0; i < motions.Length; i++)
            {
                double local = pgvTerms[ofPgv.CellOf[i]];
                double pgv = medians[i].Pgv * Math.Exp(between.Pgv * eventTerm + within[i].Pgv * local);
                motions[i] = new Motion(pgv, Motion.Unknown);
            }
            if (pgaSites.Length == 0)
                return;
            double[] pgaTerms = ofPga.Sum(ofPga.ShareWaves(waves, ofPgv, random));
            foreach (var (i, site) in pgaSites.Index())
                motions[site].Pga = PgaAt(site, eventTerm, pgaTerms[ofPga.CellOf[i]]);
        }
        double PgaAt(int site, double eventTerm, double local) =>
            medians[site].Pga * Math.Exp(between.Pga * eventTerm + within[site].Pga * local);
        double[] PreviewPgas(double eventTerm, Wave[] pgvWaves, RandomStream random)
        {
            if (facilities.Length == 0)
                return [];
            double[] terms = ofPga.SumAt(ofPga.ShareWaves(pgvWaves, ofPgv, random), facilities);
            return [.. terms.Select((local, facility) => PgaAt(sites.FirstFacility + facility, eventTerm, local))];
        }
        int[] previewed =
        [
            .. Enumerable.Range(0, PreviewSites).Select(i => (int)((i + 0.5) * medians.Length / PreviewSites)),
        ];
        ScatterPreview Preview(RandomStream random)
        {
            double eventTerm = random.Normal();
            var waves = ofPgv.DrawWaves(random);
            double[] terms = ofPgv.SumAt(waves, previewed);
            double local = previewed.Select((site, i) => within[site].Pgv * terms[i]).Average();
            double factor = Math.Exp(between.Pgv * eventTerm + local);
            return new ScatterPreview(Motion.IsKnown(factor) ? factor : 1, PreviewPgas(eventTerm, waves, random));
        }
        return new ShakingField(medians) { Scatter = Scatter, Preview = Preview };
    }

    /// <summary>The same shaking with each motion divided by a constant. It is not for a set of events.</summary>
    public ShakingField DividedBy(Motion divisors)
    {
        Motion Divided(Motion motion) => new(motion.Pgv / divisors.Pgv, motion.Pga / divisors.Pga);
        void ScatterDivided(RandomStream random, Motion[] motions)
        {
            Scatter(random, motions);
            for (int i = 0; i < motions.Length; i++)
                motions[i] = Divided(motions[i]);
        }
        ScatterPreview PreviewDivided(RandomStream random)
        {
            var preview = Preview(random);
            return preview with { Pgas = Array.ConvertAll(preview.Pgas, pga => pga / divisors.Pga) };
        }
        return this with
        {
            Typical = Array.ConvertAll(Typical, Divided),
            Scatter = Scatter is null ? null : ScatterDivided,
            Preview = Preview is null ? null : PreviewDivided,
        };
    }
}
