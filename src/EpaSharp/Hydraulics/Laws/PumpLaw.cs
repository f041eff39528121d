using EpaSharp.Model;

namespace EpaSharp.Hydraulics;

/// <summary>The head that a pump adds, as a negative loss, under the affinity laws.</summary>
internal sealed class PumpLaw
{
    /// <summary>ft·cfs in one horsepower.</summary>
    public const double LiftPerHorsepower = 8.814;

    /// <summary>In ft: how far a curve that is continued to zero flow rises on the way, so that parallel pumps still share their flow.</summary>
    public const double RiseToZeroFlow = 1e-3;

    private readonly Curve? points;
    private readonly double coefficient;
    private readonly double exponent;

    public PumpLaw(Pump pump, Network network, Units units)
    {
        if (network.FindCurve(pump.HeadCurve) is not { } curve)
        {
            IsConstantPower = true;
            coefficient = LiftPerHorsepower * pump.Power!.Value / units.Power;
            ShutoffHead = double.MaxValue;
            LargestFlow = double.MaxValue;
            DesignFlow = 1;
        }
        else if (PumpCurveFit.Applies(curve))
        {
            var fit = PumpCurveFit.Through(curve)!.Value;
            coefficient = fit.Coefficient * Math.Pow(units.Flow, fit.Exponent) / units.Length;
            exponent = Math.Abs(fit.Exponent - 1) < 1e-6 ? 1 : fit.Exponent;
            ShutoffHead = fit.Shutoff / units.Length;
            LargestFlow = Math.Pow(fit.Shutoff / fit.Coefficient, 1 / fit.Exponent) / units.Flow;
            DesignFlow = fit.DesignFlow / units.Flow;
        }
        else
        {
            points = curve.Scaled(1 / units.Flow, 1 / units.Length);
            ShutoffHead = points.Points[0].Y;
            LargestFlow = points.Points[^1].X;
            FirstFlow = points.Points[0].X;
            DesignFlow = (FirstFlow + LargestFlow) / 2;
        }
    }

    public bool IsConstantPower { get; }

    /// <summary>At full speed, as are the next two.</summary>
    public double ShutoffHead { get; }

    public double LargestFlow { get; }

    public double DesignFlow { get; }

    /// <summary>The flow at the first point of a curve of straight pieces; 0 for the other kinds.</summary>
    public double FirstFlow { get; }

    /// <summary>The state to report, which tells when a running pump has left its curve.</summary>
    public LinkState StateAt(LinkState state, double flow, double speed) =>
        !state.IsOpen() ? state
        : flow < 0 ? LinkState.CannotLift
        : flow > speed * LargestFlow ? LinkState.PastCurve
        : LinkState.Open;

    /// <summary>
    /// The law left of a curve's first point, or null elsewhere. EPANET shuts a pump that lifts more than that point's head, and
    /// starts it again when the lift falls, so it has no solution there. Held at that head, the pump passes what the switching averages to.
    /// </summary>
    public Loss? BeforeFirstPoint(double flow, double speed)
    {
        double firstFlow = FirstFlow * speed;
        if (FirstFlow <= 0 || flow >= firstFlow)
            return null;
        double gradient = RiseToZeroFlow / firstFlow;
        return new Loss(gradient * (flow - firstFlow) - ShutoffHead * speed * speed, gradient);
    }

    /// <summary>
    /// The law for a pump that is throttled. EPANET's jumps where a constant-power pump is down to a trickle, which is just
    /// where a throttle may hold it, so this one goes on along its tangent.
    /// </summary>
    public Loss Throttled(double flow, double speed, double minGradient)
    {
        double least = IsConstantPower
            ? 1.01 * Math.Sqrt(coefficient * speed * speed * speed / Loss.ClosedGradient)
            : double.MinValue;
        var loss = At(Math.Max(flow, least), speed, minGradient);
        return flow >= least ? loss : new Loss(loss.Head + loss.Gradient * (flow - least), loss.Gradient);
    }

    /// <summary>The flow at which a fitted curve loses this head; null for the other kinds.</summary>
    public double? FlowAt(double head, double speed)
    {
        if (points is not null || IsConstantPower)
            return null;
        double spare = head / (speed * speed) + ShutoffHead;
        return speed * Math.CopySign(Math.Pow(Math.Abs(spare) / coefficient, 1 / exponent), spare);
    }

    public Loss At(double flow, double speed, double minGradient)
    {
        double size = Math.Abs(flow);
        double squared = speed * speed;
        if (points is not null)
        {
            var (intercept, slope) = points.SegmentAt(size / speed);
            return new Loss(-intercept * squared - slope * speed * flow, -slope * speed);
        }
        if (IsConstantPower)
        {
            double lift = coefficient * squared * speed;
            double steepness = lift / (flow * flow);
            return steepness is < Loss.FreeGradient or > Loss.ClosedGradient
                ? Loss.Linear(Math.Clamp(steepness, Loss.FreeGradient, Loss.ClosedGradient), flow)
                : new Loss(-lift / flow, steepness);
        }
        double secant = coefficient * speed * Math.Pow(Math.Max(size, 1e-30) / speed, exponent - 1);
        return exponent * secant < minGradient
            ? new Loss(minGradient * flow - ShutoffHead * squared, minGradient)
            : new Loss(secant * flow - ShutoffHead * squared, exponent * secant);
    }
}
