using EpaSharp.Model;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;

namespace EpaSharp.Studies.Retrofit;

/// <summary>
/// What is done to a chosen pipe: its repair rate is multiplied by a factor, and it may become another material.
/// </summary>
internal sealed record Strengthening(double RepairFactor, PipeMaterial? Material)
{
    /// <summary>An assumption, with no source.</summary>
    public const double DefaultRepairFactor = 0.1;

    public static PipeData AsItIs(InventoryPipe pipe) => pipe.Data ?? new PipeData(pipe.Pipe.Id);

    public PipeData Apply(InventoryPipe pipe)
    {
        var before = AsItIs(pipe);
        return before with
        {
            Material = Material ?? before.Material,
            // A new pipe has new joints, even if it is of the old material.
            Joint = Material is null ? before.Joint : null,
            BreakShare = Material is null ? before.BreakShare : null,
            RepairFactor = (before.RepairFactor ?? 1) * RepairFactor,
        };
    }

    /// <summary>The hazard if every pipe were chosen.</summary>
    public DamageSource OfAll(Network network, QuakeSettings settings, PipeInventory inventory) =>
        new(network, settings with { Pipes = [.. inventory.Pipes.Select(Apply)] });
}
