using System.Text.RegularExpressions;

namespace EpaSharp.Studies.Geography;

/// <summary>Hands a method its parameters, with angles in radians, and sees that none which matters goes unread.</summary>
internal sealed partial class ParameterReader(Conversion conversion)
{
    /// <summary>Rounding can put a pole that is written in grads this many degrees beyond 90.</summary>
    private const double PoleRounding = 1e-9;

    private readonly HashSet<GridParameter> read = [];

    public double? Optional(GridParameter parameter)
    {
        read.Add(parameter);
        if (!conversion.Parameters.TryGetValue(parameter, out double value))
            return null;
        if (parameter == GridParameter.Scale && value < 0)
        {
            throw new UnusableSystemException(
                "its scale is negative, which PROJ does not confirm. The Lo zones of South Africa, "
                    + "which Esri writes so, are EPSG:2046 to 2055 or, on the Cape datum, EPSG:22275 to 22293."
            );
        }
        if (!Conversion.IsAngle(parameter))
            return value;
        if (
            parameter
            is not (GridParameter.OriginLatitude or GridParameter.FirstParallel or GridParameter.SecondParallel)
        )
            return double.DegreesToRadians(value);
        if (Math.Abs(value) > 90 + PoleRounding)
            throw new UnusableSystemException(
                Invariant($"its {Words(parameter)} is {value}°, which is beyond the pole.")
            );
        return double.DegreesToRadians(Math.Clamp(value, -90, 90));
    }

    public double Required(GridParameter parameter) =>
        Optional(parameter) ?? throw new UnusableSystemException($"its projection lacks the {Words(parameter)}.");

    /// <summary>Programs often add a scale of 1 or an angle of 0 that the method has no use for. Any other value was meant to do something.</summary>
    public void CheckAllRead()
    {
        if (conversion.UnknownParameter is { } name)
            throw new UnusableSystemException($"its parameter \"{name}\" is not known.");
        foreach (var (parameter, value) in conversion.Parameters)
        {
            double neutral = parameter is GridParameter.Scale or GridParameter.XScale or GridParameter.YScale ? 1 : 0;
            if (!read.Contains(parameter) && value != neutral)
                throw new UnusableSystemException(
                    Invariant(
                        $"it has a {Words(parameter)} of {value}, which the method {conversion.Method} does not take."
                    )
                );
        }
    }

    private static string Words(GridParameter parameter) =>
        WordStart().Replace(parameter.ToString(), " ").ToLowerInvariant();

    [GeneratedRegex(@"\B(?=[A-Z])")]
    private static partial Regex WordStart();
}
