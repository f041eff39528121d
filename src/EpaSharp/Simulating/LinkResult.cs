using EpaSharp.Model;

namespace EpaSharp.Simulating;

/// <summary>A link at one time, in metric units whatever the model's own.</summary>
/// <param name="FlowLitresPerSecond">Positive from its first node to its second.</param>
/// <param name="VelocityMetresPerSecond">Never negative; 0 in a pump.</param>
/// <param name="HeadLossMetres">The head at its first node less that at its second.</param>
/// <param name="Status">Whether it passes water.</param>
/// <param name="Quality">The mean over the water in it.</param>
public readonly record struct LinkResult(
    double FlowLitresPerSecond,
    double VelocityMetresPerSecond,
    double HeadLossMetres,
    LinkStatus Status,
    double Quality
);
