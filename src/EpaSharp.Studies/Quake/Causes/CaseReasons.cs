using EpaSharp.Studies.MonteCarlo;

namespace EpaSharp.Studies.Quake;

/// <summary>How a junction comes to lack water.</summary>
internal enum Reason
{
    /// <summary>No way is left to it from any reservoir, tank or inflow.</summary>
    CutOff,

    /// <summary>It has a way from a source, but too little pressure.</summary>
    LowPressure,

    /// <summary>A tank that would supply it is empty.</summary>
    EmptyTank,
}

internal static class ReasonNames
{
    public static readonly ImmutableArray<Reason> All = [Reason.CutOff, Reason.LowPressure, Reason.EmptyTank];

    /// <summary>As tables write it.</summary>
    public static string Name(this Reason reason) =>
        reason switch
        {
            Reason.CutOff => "cut-off",
            Reason.LowPressure => "low-pressure",
            _ => "empty-tank",
        };

    /// <summary>To follow "it is" or "mostly".</summary>
    public static string InWords(this Reason reason) =>
        reason switch
        {
            Reason.CutOff => "cut off",
            Reason.LowPressure => "short of pressure",
            _ => "dry once a tank has emptied",
        };
}

/// <summary>How the loss of a junction, an area or the network divides among the reasons. The three shares sum to 1.</summary>
/// <param name="CutOff">The share of <see cref="Reason.CutOff"/>.</param>
/// <param name="LowPressure">That of <see cref="Reason.LowPressure"/>.</param>
/// <param name="EmptyTank">That of <see cref="Reason.EmptyTank"/>.</param>
/// <param name="Main">The reason with the largest share.</param>
/// <param name="MainShare">Its share, with the interval.</param>
/// <param name="Seen">The realizations of the subsample in which it lost any service.</param>
internal sealed record ReasonShares(
    double CutOff,
    double LowPressure,
    double EmptyTank,
    Reason Main,
    Estimate MainShare,
    int Seen
);

/// <summary>The reasons under one treatment at one hour. Each is null where the subsample showed no loss.</summary>
/// <param name="Network">Of all the demand.</param>
/// <param name="Areas">In the order of <see cref="ServiceResult.Areas"/>.</param>
/// <param name="Nodes">In the order of <see cref="ServiceResult.Nodes"/>.</param>
internal sealed record CaseReasons(
    ReasonShares? Network,
    ImmutableArray<ReasonShares?> Areas,
    ImmutableArray<ReasonShares?> Nodes
);
