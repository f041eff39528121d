namespace EpaSharp.Hydraulics;

/// <summary>A pump's speed or a valve's setting is one number, which may be absent.</summary>
internal static class LinkSetting
{
    /// <summary>That of a pipe, and of a valve that is held open or closed.</summary>
    public const double None = double.NaN;

    private const double UnitRounding = 1e-11;

    public static bool IsNone(double setting) => double.IsNaN(setting);

    /// <summary>Two absent settings are the same, and so are two that only a change of units has rounded apart.</summary>
    public static bool AreSame(double first, double second) =>
        first.Equals(second) || Math.Abs(first - second) < UnitRounding * Math.Abs(second);

    /// <summary>When it is opened or closed, a pump goes to full speed or stops, and a valve forgets its setting.</summary>
    public static double ForStatus(LinkKind kind, bool isOpen)
    {
        double speed = isOpen ? 1 : 0;
        return kind == LinkKind.Pump ? speed : None;
    }

    /// <summary>The state in which a new setting leaves a pump or valve.</summary>
    public static LinkState StateAfter(LinkKind kind, LinkState state, double oldSetting, double setting) =>
        kind switch
        {
            LinkKind.Fcv => LinkState.Active,
            LinkKind.Pump when setting == 0 && state.IsOpen() => LinkState.Closed,
            LinkKind.Pump when setting > 0 && !state.IsOpen() => LinkState.Open,
            not LinkKind.Pump when IsNone(oldSetting) && !state.IsOpen() => LinkState.Open,
            _ => state,
        };
}
