using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>What an earthquake does to the ground. Give at most one of its kinds of shaking.</summary>
public sealed record Earthquake
{
    /// <summary>Repairs per km on every pipe.</summary>
    public double? RepairRate { get; init; }

    /// <summary>A peak ground velocity in cm/s at every pipe.</summary>
    public double? Pgv { get; init; }
}

/// <summary>Turns an earthquake into the repairs expected along each pipe. A pipe's own figures come before the earthquake's.</summary>
internal sealed class PipeHazard
{
    public PipeHazard(PipeInventory inventory, Earthquake earthquake, RepairModel model)
    {
        if (earthquake is { RepairRate: not null, Pgv: not null }) throw new InputException("give a repair rate or a PGV, not both.");
        foreach (var (name, value) in new[] { ("repair rate", earthquake.RepairRate), ("PGV", earthquake.Pgv) })
        {
            if (value is { } given && !(given >= 0 && double.IsFinite(given))) throw new InputException(Invariant($"the {name} is {given}, and cannot be negative."));
        }
        for (int i = 0; i < inventory.Pipes.Length; i++)
        {
            var pipe = inventory.Pipes[i];
            var site = new PipeSite(pipe.Material, pipe.DiameterMm);
            double? pgv = pipe.Data?.Pgv ?? earthquake.Pgv;
            double? rate = pipe.Data?.RepairRate ?? (pgv is { } velocity ? model.Shaking(site, velocity) : earthquake.RepairRate);
            if (rate is null) Unexposed++;
            Expected.Add(new(i, 0, 1, IsByDeformation: false), (rate ?? 0) * pipe.LengthKm);
        }
    }

    public ExpectedRepairs Expected { get; } = new();

    /// <summary>The number of pipes that nothing gives a hazard.</summary>
    public int Unexposed { get; }
}
