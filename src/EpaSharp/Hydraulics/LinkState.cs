using EpaSharp.Model;

namespace EpaSharp.Hydraulics;

/// <summary>The numbers are those of the binary results.</summary>
internal enum LinkKind : byte
{
    CheckValve,
    Pipe,
    Pump,
    Prv,
    Psv,
    Pbv,
    Fcv,
    Tcv,
    Gpv,
    Pcv,
}

/// <summary>A link's status with its reason. The numbers are those of the binary results; up to Closed, no water passes.</summary>
internal enum LinkState : sbyte
{
    /// <summary>Taken out of the network by damage. No control or rule brings it back.</summary>
    Removed = -1,

    /// <summary>A pump that faces more than its shutoff head.</summary>
    CannotLift,

    /// <summary>Shut for now by a full or empty tank, or a constant-power pump with no flow.</summary>
    Blocked,
    Closed,
    Open,
    Active,

    /// <summary>A pump beyond the end of its curve.</summary>
    PastCurve,

    /// <summary>An FCV that is wide open and still short of its setting.</summary>
    ShortOfFlow,

    /// <summary>A PRV or PSV that is open because holding its setting has no solution.</summary>
    ShortOfPressure,
}

internal static class LinkStates
{
    public static LinkStatus ToStatus(this LinkState state) =>
        state <= LinkState.Closed ? LinkStatus.Closed
        : state == LinkState.Active ? LinkStatus.Active
        : LinkStatus.Open;

    public static string Describe(this LinkState state) =>
        state switch
        {
            LinkState.CannotLift => "closed because cannot deliver head",
            LinkState.Blocked => "temporarily closed",
            LinkState.Open => "open",
            LinkState.Active => "active",
            LinkState.PastCurve => "open but exceeds maximum flow",
            LinkState.ShortOfFlow => "open but cannot deliver flow",
            LinkState.ShortOfPressure => "open but cannot deliver pressure",
            _ => "closed",
        };

    public static string Describe(this LinkKind kind) =>
        kind switch
        {
            LinkKind.CheckValve => "CV",
            LinkKind.Pipe => "Pipe",
            LinkKind.Pump => "Pump",
            _ => kind.ToString().ToUpperInvariant(),
        };
}
