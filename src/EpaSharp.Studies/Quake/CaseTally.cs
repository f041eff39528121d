using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>What has been found under one treatment at one hour. A failed realization is listed and counted, and enters no mean.</summary>
internal sealed class CaseTally(QuakeStudy study, double hour)
{
    private readonly int waterLost = study.Settings.Measures.IndexOf(QuakeMeasure.WaterLost);
    private readonly int peopleWithoutWater = study.Settings.Measures.IndexOf(QuakeMeasure.PeopleWithoutWater);
    private readonly Strata strata = study.Damage.Strata;

    public List<Realization> Realizations { get; } = [];

    /// <summary>By measure, then by realization. NaN where the realization failed, or was stored before the measure existed.</summary>
    public List<double>[] Measures { get; } = [.. study.Settings.Measures.Select(_ => new List<double>())];

    /// <summary>Of the solved realizations.</summary>
    public RunningSample Si { get; } = new(study.Damage.Strata.Count);

    public Estimator Estimator => field ??= new Estimator(isExact: study.Damage.IsCertain, Si.Counts);

    public int Solved => (int)Si.Moments.Count;

    public int Failed => Realizations.Count - Solved;

    public ShareSums Shares { get; } = new(study.Customers.Nodes.Length, study.Damage.Strata.Count);

    public ShareSums FirePressure { get; } = new(study.Customers.Nodes.Length);

    public ShareSums Areas { get; } = new(study.Customers.Areas.Length, study.Damage.Strata.Count);

    public ShareSums TankIsDry { get; } = new(study.Network.Tanks.Length, study.Damage.Strata.Count);

    public ShareSums TankDryTime { get; } = new(study.Network.Tanks.Length);

    /// <summary>Null in a study with no fires.</summary>
    public FireSums? Fires { get; } =
        study.HasFires ? new FireSums(study, [(long)Math.Round(hour * TimeParameters.Hour)]) : null;

    /// <summary>By customer; empty in a study with no fires.</summary>
    public ShareSums SharesWithoutFires { get; } = new(study.HasFires ? study.Customers.Nodes.Length : 0);

    /// <summary>In the order in which checkpoints hold them. Its description keeps a study with fires from being read as one without.</summary>
    public ShareSums[] Sums => [Shares, FirePressure, Areas, TankIsDry, TankDryTime, .. SumsOfFires];

    private ShareSums[] SumsOfFires => Fires is null ? [] : [SharesWithoutFires, .. Fires.Sums];

    /// <summary>Lists a realization with the values of its measures, and leaves the sums alone.</summary>
    public void Add(Realization realization, ReadOnlySpan<double> measures)
    {
        Realizations.Add(
            realization with
            {
                WaterLostLitresPerSecond = measures[waterLost],
                PeopleWithoutWater = measures[peopleWithoutWater],
            }
        );
        for (int i = 0; i < Measures.Length; i++)
            Measures[i].Add(measures[i]);
        Si.Add(realization.Failure is null ? realization.Si : null, strata.Of(realization.Number));
    }

    /// <summary>For the realization that was listed last.</summary>
    public void AddToSums(Service service)
    {
        int stratum = Si.Counts.At(Realizations.Count - 1);
        Shares.Add(service.Shares, stratum);
        FirePressure.Add(service.KeepsFirePressure);
        Areas.Add(service.AreaShares, stratum);
        TankIsDry.Add(service.TankIsDry, stratum);
        TankDryTime.Add(service.TankDryTime);
        if (Fires is null)
            return;
        SharesWithoutFires.Add(service.SharesWithoutFires);
        Fires.Add(moment: 0, service.Fires, stratum);
        foreach (var sums in Fires.Sums)
            sums.Count++;
    }
}
