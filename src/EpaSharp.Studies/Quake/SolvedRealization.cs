using EpaSharp.Studies.Damage;

namespace EpaSharp.Studies.Quake;

/// <summary>How one realization came out under one treatment at one hour. It is filled in again for each realization.</summary>
internal sealed class Service(QuakeStudy study)
{
    /// <summary>Why it has no solution, or null.</summary>
    public string? Failure { get; set; }

    /// <summary>The serviceability index: delivered over required demand.</summary>
    public double Si { get; set; }

    /// <summary>The value of each of the study's <see cref="QuakeMeasure"/>s.</summary>
    public double[] Measures { get; } = new double[study.Settings.Measures.Length];

    /// <summary>By customer: the share of its demand that it got.</summary>
    public float[] Shares { get; } = new float[study.Customers.Nodes.Length];

    /// <summary>By customer: 1 or 0.</summary>
    public float[] KeepsFirePressure { get; } = new float[study.Customers.Nodes.Length];

    /// <summary>By service area: its own index.</summary>
    public float[] AreaShares { get; } = new float[study.Customers.Areas.Length];

    /// <summary>By tank: 1 if it has run dry, and otherwise 0.</summary>
    public float[] TankIsDry { get; } = new float[study.Network.Tanks.Length];

    /// <summary>By tank: the share of the time so far at which it ran dry, or 0 if it has not.</summary>
    public float[] TankDryTime { get; } = new float[study.Network.Tanks.Length];

    /// <summary>By fire.</summary>
    public FireReading[] Fires { get; } = new FireReading[study.Settings.Fires.Count];

    /// <summary>By customer: its share under the same damage, with no fires. Empty in a study that has none.</summary>
    public float[] SharesWithoutFires { get; } = new float[study.HasFires ? study.Customers.Nodes.Length : 0];

    public void Fail(string explanation)
    {
        Failure = explanation;
        Si = double.NaN;
        Array.Fill(Measures, double.NaN);
    }
}

/// <summary>One realization in each of a study's cases.</summary>
internal sealed class SolvedRealization(QuakeStudy study)
{
    public int Number { get; set; }

    public List<PlacedDamage> Damages { get; set; } = [];

    public Service[] Cases { get; } = [.. study.Cases.Select(_ => new Service(study))];
}
