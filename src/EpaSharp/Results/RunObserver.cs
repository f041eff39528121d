using EpaSharp.Simulating;

namespace EpaSharp.Results;

/// <summary>Follows a whole run, and may stop it.</summary>
internal sealed class RunObserver(CancellationToken cancellation)
{
    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether a run that halts unbalanced still gets its files, up to that time. EPANET's toolkit gives it a mere warning.</summary>
    public bool KeepsHaltedRun { get; init; }

    /// <summary>Is called at every solved time, which the quality may not have reached yet.</summary>
    public Action<NetworkRun>? OnStep { get; init; }

    /// <summary>Is called at every reported time, with its results.</summary>
    public Action<NetworkRun, Period>? OnPeriod { get; init; }
}
