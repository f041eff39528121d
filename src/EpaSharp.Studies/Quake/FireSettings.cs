using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Quake;

/// <summary>Checks a study's fires, and puts them in the solver's terms.</summary>
internal static class FireSettings
{
    public const double CubicMetresPerCubicFoot = Units.LitresPerCubicFoot / 1000;

    /// <summary>In m. Over a narrower range a hydrant is a switch, which the solver may not settle. EPANET asks as much of demands.</summary>
    private const double MinFullPressure = 0.1;

    /// <summary>A year.</summary>
    private const double LatestStartHour = 8760;

    // In L/s. Flows outside these come from a wrong unit: a garden hose gives 0.3, and a city's whole supply is some 10,000.
    private const double MinFlow = 0.001;
    private const double MaxFlow = 100_000;

    /// <summary>In L/s: 12,000 gpm, the most that insurers' schedules ask for one building. It is recalled, and only decides a warning.</summary>
    private const double LargestUsualFlow = 757;

    /// <summary>In L/s: less than any fire hose takes.</summary>
    private const double SmallestUsualFlow = 1;

    /// <summary>Null if there are no fires.</summary>
    /// <exception cref="InputException">A fire cannot be used.</exception>
    public static FireList? Compile(CompiledNetwork network, QuakeSettings settings)
    {
        if (settings.Fires.Count == 0)
            return null;
        InputException.ThrowIfAnyError(
            settings.Fires.SelectMany(fire => FindErrors(network.Model, fire).Select(fire.Origin.Error))
        );
        if (settings.FirePressure < MinFullPressure)
            throw new InputException(
                Invariant(
                    $"`fire_pressure` is {settings.FirePressure:G4} m. With fires it must be at least {MinFullPressure} m."
                )
            );
        Fire Compiled(FireData fire) =>
            new(
                network.Node(fire.Id),
                fire.FlowLitresPerSecond / Units.LitresPerCubicFoot,
                (long)Math.Round(fire.StartHour * TimeParameters.Hour),
                fire.VolumeCubicMetres / CubicMetresPerCubicFoot ?? double.PositiveInfinity
            );
        return new FireList([.. settings.Fires.Select(Compiled)], settings.FirePressure / Units.MetresPerFoot);
    }

    public static IEnumerable<string> Warnings(QuakeSettings settings)
    {
        List<string> Those(Func<FireData, bool> isOne) => [.. settings.Fires.Where(isOne).Select(fire => fire.Label)];
        var unusual = Those(fire => fire.FlowLitresPerSecond is < SmallestUsualFlow or > LargestUsualFlow);
        if (unusual.Count > 0)
            yield return Invariant(
                $"these fires want under {SmallestUsualFlow} or over {LargestUsualFlow} L/s: {Numbers.Few(unusual)}. "
            ) + "Check the unit: a bare flow is in L/s, and one may be written as 1500gpm.";
        if (settings.FollowsAllHours)
            yield break;
        double lastHour = settings.Hours.Max();
        var late = Those(fire => fire.StartHour > lastHour);
        if (late.Count > 0)
            yield return Invariant(
                $"these fires start after {lastHour} h, and service is judged at no later hour, so they do nothing: {Numbers.Few(late)}."
            );
    }

    private static IEnumerable<string> FindErrors(Network model, FireData fire)
    {
        if (fire.Id is null || model.FindNode(fire.Id) is not Junction)
            yield return $"the model has no junction \"{fire.Id}\" for a fire to draw from.";
        if (fire.FlowLitresPerSecond is not (>= MinFlow and <= MaxFlow))
            yield return Invariant(
                $"the flow of the fire at {fire.Id} must lie between {MinFlow} and {MaxFlow:N0} L/s."
            );
        if (fire.StartHour is not (>= 0 and <= LatestStartHour))
            yield return $"the fire at {fire.Id} must start between 0 and 8,760 hours after the earthquake.";
        if (fire.VolumeCubicMetres is { } volume && !(volume > 0 && double.IsFinite(volume)))
            yield return $"the volume of the fire at {fire.Id} must be above 0. Leave it out for a fire that burns on.";
    }
}
