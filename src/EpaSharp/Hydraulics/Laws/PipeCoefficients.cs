using System.Runtime.CompilerServices;
using EpaSharp.Model;
using EpaSharp.Sparse;

namespace EpaSharp.Hydraulics;

/// <summary>The constants of each link's friction and minor loss, in feet and seconds. A valve has no friction.</summary>
internal sealed class PipeCoefficients(int capacity)
{
    public const double Gravity = 32.2;

    private readonly PowerMemo roughnessPowers = new(HazenWilliams.Exponent);
    private readonly PowerMemo diameterPowers = new(4.871);

    /// <summary>r in h = r·q^1.852 (Hazen-Williams), h = r·f·q² (Darcy-Weisbach) or h = r·q² (Chezy-Manning).</summary>
    public double[] Resistance { get; } = new double[capacity];

    /// <summary>m in h = m·q².</summary>
    public double[] Minor { get; } = new double[capacity];

    /// <summary>ε/(3.7·d), for Darcy-Weisbach.</summary>
    public double[] RelativeRoughness { get; } = new double[capacity];

    /// <summary>The Reynolds number of a unit flow, for Darcy-Weisbach.</summary>
    public double[] ReynoldsPerFlow { get; } = new double[capacity];

    /// <summary>m for a loss of so many velocity heads: 8/(g·π²·d⁴), as EPANET rounds it.</summary>
    public static double MinorLoss(double velocityHeads, double diameter) =>
        0.02517 * velocityHeads / (diameter * diameter * diameter * diameter);

    public static double Area(double diameter) => Math.PI * diameter * diameter / 4;

    /// <summary>Roughness is C, n or a height in feet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetFriction(
        int link,
        HeadLossFormula formula,
        double length,
        double diameter,
        double roughness,
        double viscosity
    )
    {
        double area = Area(diameter);
        // The constants are those of the EPANET 2.2 manual's table of head-loss formulas, as EPANET rounds them.
        double perFoot = formula switch
        {
            HeadLossFormula.HazenWilliams => 4.727 / (roughnessPowers.Of(roughness) * diameterPowers.Of(diameter)),
            HeadLossFormula.DarcyWeisbach => 1 / (2 * Gravity * diameter * area * area),
            _ => Math.Pow(roughness / (1.49 * area), 2) * Math.Pow(diameter / 4, -1.333),
        };
        Resistance[link] = length == 0 ? 0 : length * perFoot;
        if (formula != HeadLossFormula.DarcyWeisbach)
            return;
        RelativeRoughness[link] = roughness / (3.7 * diameter);
        ReynoldsPerFlow[link] = diameter / (area * viscosity);
    }

    /// <summary>Makes a link a share of the length of another, with no minor loss.</summary>
    public void SetSegment(int link, PipeCoefficients whole, int pipe, double share)
    {
        Resistance[link] = share * whole.Resistance[pipe];
        Minor[link] = 0;
        RelativeRoughness[link] = whole.RelativeRoughness[pipe];
        ReynoldsPerFlow[link] = whole.ReynoldsPerFlow[pipe];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyLinkFrom(PipeCoefficients other, int link)
    {
        Resistance.At(link) = other.Resistance.At(link);
        Minor.At(link) = other.Minor.At(link);
        RelativeRoughness.At(link) = other.RelativeRoughness.At(link);
        ReynoldsPerFlow.At(link) = other.ReynoldsPerFlow.At(link);
    }

    public void CopyFrom(PipeCoefficients other, int count)
    {
        Array.Copy(other.Resistance, Resistance, count);
        Array.Copy(other.Minor, Minor, count);
        Array.Copy(other.RelativeRoughness, RelativeRoughness, count);
        Array.Copy(other.ReynoldsPerFlow, ReynoldsPerFlow, count);
    }
}
