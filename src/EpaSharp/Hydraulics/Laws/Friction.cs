using System.Numerics;
using System.Runtime.CompilerServices;
using EpaSharp.Sparse;
using static EpaSharp.Hydraulics.Lanes;
using Doubles = System.Numerics.Vector<double>;

namespace EpaSharp.Hydraulics;

/// <summary>A friction law. Loops take it as a type argument, so that it is chosen outside them.</summary>
internal interface IFriction
{
    /// <summary>The power of flow that the loss follows, or nearly follows.</summary>
    static abstract double Power { get; }

    /// <summary>The loss over the flow, h/q, and the gradient dh/dq of a vector of links, at positive flows.</summary>
    static abstract (Doubles Secant, Doubles Gradient) At(PipeCoefficients pipes, int link, Doubles flow);
}

internal readonly struct HazenWilliams : IFriction
{
    public const double Exponent = 1.852;

    public static double Power => Exponent;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Doubles Secant, Doubles Gradient) At(PipeCoefficients pipes, int link, Doubles flow)
    {
        var secant = pipes.Resistance.Load(link) * Pow(flow, Exponent - 1);
        return (secant, secant * Exponent);
    }
}

internal readonly struct ChezyManning : IFriction
{
    public static double Power => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Doubles Secant, Doubles Gradient) At(PipeCoefficients pipes, int link, Doubles flow)
    {
        var secant = pipes.Resistance.Load(link) * flow;
        return (secant, secant + secant);
    }
}

/// <summary>
/// f = 64/Re up to Re 2000, and Swamee and Jain's f = 0.25/log₁₀²(ε/3.7d + 5.74/Re^0.9) from 4000. Between them runs the
/// cubic that meets both in value and slope (Dunlop, 1991).
/// </summary>
internal readonly struct DarcyWeisbach : IFriction
{
    private const double Laminar = 2000, Turbulent = 4000, Ln10 = 2.302585092994046, LaminarFactor = 64 / Laminar;

    public static double Power => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Doubles Secant, Doubles Gradient) At(PipeCoefficients pipes, int link, Doubles flow)
    {
        // The slope is Re·df/dRe throughout.
        var reynolds = flow * pipes.ReynoldsPerFlow.Load(link);
        var smooth = Pow(Max(reynolds, Turbulent), -0.9) * 5.74;
        var sum = smooth + pipes.RelativeRoughness.Load(link);
        var inverse = Doubles.One / (Log(sum) * sum);
        var inverseLog = inverse * sum;
        var factor = inverseLog * inverseLog * (Ln10 * Ln10 / 4);
        var slope = factor * smooth * inverse * 1.8;

        var slow = Vector.LessThan(reynolds, All(Turbulent));
        if (!None(slow))
        {
            // Hermite's cubic in t = Re/2000 − 1, whose slopes by t are −0.032 at 0 and half the turbulent slope at 1.
            var t = Line(-1, 1 / Laminar, reynolds);
            var rise = factor - All(LaminarFactor);
            var square = rise * 3 + Line(2 * LaminarFactor, -0.5, slope);
            var cube = Line(-LaminarFactor, 0.5, slope) - rise * 2;
            var between = Fma(Fma(Fma(cube, t, square), t, All(-LaminarFactor)), t, All(LaminarFactor));
            var betweenSlope = Fma(Fma(cube * 3, t, square * 2), t, All(-LaminarFactor)) * (t + Doubles.One);
            var laminar = Vector.LessThanOrEqual(t, Doubles.Zero);
            var viscous = All(64) / reynolds;
            factor = Vector.ConditionalSelect(slow, Vector.ConditionalSelect(laminar, viscous, between), factor);
            slope = Vector.ConditionalSelect(slow, Vector.ConditionalSelect(laminar, -viscous, betweenSlope), slope);
        }
        var scale = pipes.Resistance.Load(link) * flow;
        return (scale * factor, scale * (factor + factor + slope));
    }
}
