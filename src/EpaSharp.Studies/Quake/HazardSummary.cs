using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;

namespace EpaSharp.Studies.Quake;

/// <summary>The hazard at one pipe, as a study took it.</summary>
public sealed class PipeResult
{
    internal PipeResult() { }

    /// <summary>The pipe.</summary>
    public string Id { get; internal init; } = "";

    /// <summary>As given, or as assumed.</summary>
    public PipeMaterial Material { get; internal init; }

    /// <summary>Its length.</summary>
    public double LengthMetres { get; internal init; }

    /// <summary>Its diameter.</summary>
    public double DiameterMm { get; internal init; }

    /// <summary>In a realization, from shaking, ground deformation and faults together.</summary>
    public double ExpectedRepairs { get; internal init; }

    /// <summary>The same, per km.</summary>
    public double RepairRate { get; internal init; }

    /// <summary>Its mean peak ground velocity in cm/s; NaN if it has none.</summary>
    public double Pgv { get; internal init; }

    /// <summary>Its mean permanent ground deformation in cm, if the ground liquefies.</summary>
    public double Pgd { get; internal init; }

    /// <summary>Its mean lateral spread in cm by Hazus's method, if the ground liquefies; NaN if no susceptibility gives one.</summary>
    public double LateralSpread { get; internal init; }

    /// <summary>Its mean settlement in cm, likewise.</summary>
    public double Settlement { get; internal init; }

    /// <summary>The chance that its ground liquefies, as a mean along it; NaN if no zone speaks of that.</summary>
    public double LiquefactionProbability { get; internal init; }

    /// <summary>Its place among the model's links.</summary>
    internal int Link { get; init; }
}

/// <summary>The hazard at one tank or pumping station.</summary>
public sealed class FacilityResult
{
    internal FacilityResult() { }

    /// <summary>The tank, or the first pump of the station.</summary>
    public string Id { get; internal init; } = "";

    /// <summary>The IDs of all that fails with it, itself included.</summary>
    public ImmutableArray<string> Elements { get; internal init; }

    /// <summary>The name of its fragility curve; null if it has its own median and spread.</summary>
    public string? Fragility { get; internal init; }

    /// <summary>Its typical peak ground acceleration in g; NaN if it has none.</summary>
    public double Pga { get; internal init; }

    /// <summary>Its chance of failing in a realization.</summary>
    public double FailureProbability { get; internal init; }
}

/// <summary>What a study's results say of its hazard. The means by pipe can take hundreds of shaking fields, so they wait until asked for.</summary>
internal sealed class HazardSummary(Network model, QuakeSettings settings, DamageSource damage, int realizations)
{
    private const double MetresPerKm = 1000;
    private readonly Lazy<(double[] Repairs, double[] Failures)> expected = new(() =>
        new MeanDamage(damage).Expectations(realizations)
    );
    private PipeResult[]? pipes;
    private FacilityResult[]? facilities;

    public QuakeSettings Settings => settings;

    /// <summary>In words that follow "The hazard is".</summary>
    public string Description => Describe(settings, damage.IsRandom);

    /// <summary>Whether every realization is the same, so that there is no sampling error.</summary>
    public bool IsCertain => damage.IsCertain;

    /// <summary>In the whole network, at the typical shaking.</summary>
    public double TypicalRepairs => damage.Hazard.Typical.Expected.Total;

    public ImmutableArray<PipeResult> Pipes => [.. pipes ??= FindPipes()];

    public ImmutableArray<FacilityResult> Facilities => [.. facilities ??= FindFacilities()];

    public static string Describe(QuakeSettings settings, bool isRandom) =>
        settings switch
        {
            { Replay: not null } => "the listed damage",
            { Earthquake: { ConvertsShaking: true, Shaking: { } larger } } =>
                $"{larger.Description}, as the geometric mean",
            { Earthquake.Shaking: { } shaking } => shaking.Description,
            { Earthquake.Pgv: { } pgv } => Invariant($"a peak ground velocity of {pgv:G4} cm/s"),
            { Earthquake.RepairRate: { } rate } => Invariant($"{rate:G4} repairs per km"),
            { Earthquake.Rasters.Pgd: { } deformation } => deformation.Title,
            { Fires.Count: > 0, CertainDamage: null, Distribution.Count: 0 } when !isRandom =>
                "fire alone, with no damage",
            _ => isRandom ? "that given for each pipe and facility" : "the listed damage",
        };

    public IEnumerable<(int Number, List<PlacedDamage> Damages)> DrawAgain(IEnumerable<int> numbers)
    {
        var motion = damage.Hazard.NewMotionSample();
        foreach (int number in numbers)
            yield return (number, damage.Draw(number, motion));
    }

    private PipeResult[] FindPipes()
    {
        double[] repairs = expected.Value.Repairs;
        double[] pgv = damage.Hazard.MeanPgvs();
        double[] pgd = damage.Hazard.AlongPipes.Pgd();
        double[] spread = damage.Hazard.AlongPipes.LateralSpread();
        double[] settlement = damage.Hazard.AlongPipes.Settlement();
        double[] liquefaction = new MeanDamage(damage).ChancesOfLiquefaction(realizations);
        var results = damage.Inventory.Pipes.Select(
            (pipe, i) =>
                new PipeResult
                {
                    Id = pipe.Pipe.Id,
                    Link = pipe.Link,
                    Material = pipe.Material,
                    LengthMetres = MetresPerKm * pipe.LengthKm,
                    DiameterMm = pipe.DiameterMm,
                    ExpectedRepairs = repairs[i],
                    RepairRate = repairs[i] / pipe.LengthKm,
                    Pgv = pgv[i],
                    Pgd = pgd[i],
                    LateralSpread = spread[i],
                    Settlement = settlement[i],
                    LiquefactionProbability = liquefaction[i],
                }
        );
        return [.. results];
    }

    private FacilityResult[] FindFacilities()
    {
        var results = damage.Facilities.All.Select(
            (facility, i) =>
                new FacilityResult
                {
                    Id = facility.Row.Id,
                    Elements =
                    [
                        .. facility.Outages.Select(outage =>
                            outage.IsNode ? facility.Row.Id : model.Links[outage.Element].Id
                        ),
                    ],
                    Fragility = facility.Row.Fragility,
                    Pga = facility.Row.Pga ?? damage.Hazard.AtFacility(i, damage.Hazard.Typical).Pga,
                    FailureProbability = expected.Value.Failures[i],
                }
        );
        return [.. results];
    }
}
