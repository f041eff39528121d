namespace EpaSharp.NativeTests.Support;

/// <summary>Two numbers agree if they differ by no more than the absolute part plus the relative part of the expected one.</summary>
internal readonly record struct Tolerance(double Absolute, double Relative)
{
    /// <summary>For a model's data, which EPANET converts to its own units and back, and which twins round to floats.</summary>
    public static readonly Tolerance Data = new(1e-9, 1e-6);

    /// <summary>For computed results, in the model's units.</summary>
    public static readonly Tolerance Results = new(2e-3, 1e-4);

    public bool Admits(double actual, double expected) =>
        actual.Equals(expected) || Math.Abs(actual - expected) <= Absolute + Relative * Math.Abs(expected);
}
