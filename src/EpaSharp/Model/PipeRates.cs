namespace EpaSharp.Model;

/// <summary>A pipe's own rates of reaction and leakage. Most pipes have none and share one object, which keeps them small and quick to copy.</summary>
internal sealed record PipeRates(
    double? BulkCoefficient,
    double? WallCoefficient,
    double LeakArea,
    double LeakExpansion
)
{
    public static readonly PipeRates None = new(null, null, 0, 0);
}
