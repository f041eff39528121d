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

internal static class LinkKinds
{
    public static LinkKind Of(Link link) =>
        link switch
        {
            Pipe pipe => pipe.HasCheckValve ? LinkKind.CheckValve : LinkKind.Pipe,
            Valve valve => Of(valve.Type),
            _ => LinkKind.Pump,
        };

    public static LinkKind Of(ValveType type) =>
        type switch
        {
            ValveType.Prv => LinkKind.Prv,
            ValveType.Psv => LinkKind.Psv,
            ValveType.Pbv => LinkKind.Pbv,
            ValveType.Fcv => LinkKind.Fcv,
            ValveType.Tcv => LinkKind.Tcv,
            ValveType.Gpv => LinkKind.Gpv,
            _ => LinkKind.Pcv,
        };

    /// <summary>With or without a check valve.</summary>
    public static bool IsPipe(this LinkKind kind) => kind is LinkKind.CheckValve or LinkKind.Pipe;

    public static bool IsValve(this LinkKind kind) => !kind.IsPipe() && kind != LinkKind.Pump;

    public static bool HoldsPressure(this LinkKind kind) => kind is LinkKind.Prv or LinkKind.Psv;

    public static bool AllowsReverseFlow(this LinkKind kind) =>
        kind is not (LinkKind.CheckValve or LinkKind.Pump or LinkKind.Prv or LinkKind.Psv);

    /// <summary>Whether it can have a law other than friction and minor loss.</summary>
    public static bool IsDevice(this LinkKind kind) =>
        kind is LinkKind.Pump or LinkKind.Prv or LinkKind.Psv or LinkKind.Pbv or LinkKind.Fcv or LinkKind.Gpv;

    public static string Describe(this LinkKind kind) =>
        kind switch
        {
            LinkKind.CheckValve => "CV",
            LinkKind.Pipe => "Pipe",
            LinkKind.Pump => "Pump",
            _ => kind.ToString().ToUpperInvariant(),
        };
}
