using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Studies.Retrofit;

/// <summary>What is done to a chosen pipe: its repair rate is multiplied by a factor, and it may become another material.</summary>
internal sealed record Strengthening(double RepairFactor, PipeMaterial? Material)
{
    public PipeData Apply(InventoryPipe pipe) =>
        (pipe.Data ?? new(pipe.Pipe.Id)) with
        {
            Material = Material ?? pipe.Data?.Material,
            BreakShare = Material is null ? pipe.Data?.BreakShare : null,
            RepairFactor = (pipe.Data?.RepairFactor ?? 1) * RepairFactor,
        };

    /// <summary>The hazard if every pipe were chosen.</summary>
    public DamageSource OfAll(Model.Network network, QuakeSettings settings, PipeInventory inventory) =>
        new(network, settings with { Pipes = [.. inventory.Pipes.Select(Apply)] });
}
