using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Reliability;

namespace EpaSharp.Studies.Retrofit;

/// <summary>Wang and Au's index, or the sensitivity degree of Chen, Li and Ye on one of three capabilities.</summary>
internal enum RetrofitMeasure
{
    Benefit,
    Beta,
    Demand,
    Population,
}

/// <param name="Measure">What pipes are ranked by.</param>
/// <param name="Focus">Whose service counts.</param>
/// <param name="Strengthening">What is done to a chosen pipe.</param>
/// <param name="Leaks">For the measures other than benefit.</param>
/// <param name="CostOf">Of the elements with these IDs, each with its pipe if it is one; NaN for one that is no candidate.</param>
internal sealed record RetrofitSettings(
    RetrofitMeasure Measure,
    Focus Focus,
    Strengthening Strengthening,
    ReliabilitySettings Leaks,
    Func<IEnumerable<(string Id, InventoryPipe? Pipe)>, double[]> CostOf
)
{
    public double? Budget { get; init; }

    public double? TargetBeta { get; init; }

    /// <summary>Told what is being done, and how much of it is.</summary>
    public Action<string, double>? Progress { get; init; }
}
