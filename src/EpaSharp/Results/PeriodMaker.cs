using System.Runtime.CompilerServices;
using EpaSharp.Hydraulics;
using EpaSharp.Model;
using EpaSharp.Quality;

namespace EpaSharp.Results;

/// <summary>Works out the reported fields from a solution, and the quality as it stands.</summary>
internal sealed class PeriodMaker
{
    /// <summary>π²·g/8 in ft/s², so that f = this·h·d⁵/(L·q²).</summary>
    private const double FrictionConstant = 39.725;

    private readonly WaterQuality? quality;
    private readonly CompiledNetwork network;
    private readonly Period constant;
    private readonly double[] elevation;
    private readonly LinkFactors[] factors;
    private readonly List<Adjustable> adjustable = [];

    /// <summary>A pump or valve, with the model's units of its setting.</summary>
    private readonly record struct Adjustable(int Link, double PerSetting);

    /// <summary>What turns a link's flow and head drop into its reported fields.</summary>
    /// <param name="Velocity">Per cfs.</param>
    /// <param name="HeadLoss">Per ft of drop. A negative factor marks a pump, whose loss alone keeps its sign.</param>
    /// <param name="Friction">The friction factor, per unit of h/q².</param>
    private readonly record struct LinkFactors(double Velocity, double HeadLoss, double Friction);

    public PeriodMaker(CompiledNetwork network, WaterQuality? quality)
    {
        this.network = network;
        this.quality = quality;
        constant = new Period(network.NodeCount, network.LinkCount);
        elevation = new double[network.NodeCount];
        factors = new LinkFactors[network.LinkCount];
        double perFoot = network.Units.Length;
        for (int i = 0; i < elevation.Length; i++)
        {
            elevation[i] = network.Elevation[network.NodeOf[i]];
            // With no analysis the initial values stay.
            constant[ReportField.Quality][i] = (float)network.Model.Nodes[i].InitialQuality;
        }
        for (int k = 0; k < factors.Length; k++)
        {
            double diameter = network.Diameter[network.LinkOf[k]];
            double length = network.Length[network.LinkOf[k]];
            double squared = diameter * diameter;
            // A pipe's loss is per 1000 of length.
            factors[k] = network.Model.Links[k] switch
            {
                Pipe => new LinkFactors(
                    perFoot / PipeCoefficients.Area(diameter),
                    1000 / length,
                    FrictionConstant * squared * squared * diameter / length
                ),
                Pump => new LinkFactors(0, -perFoot, 0),
                _ => new LinkFactors(perFoot / PipeCoefficients.Area(diameter), perFoot, 0),
            };
            if (network.Model.Links[k] is Pipe pipe)
                constant[ReportField.Setting][k] = (float)network.Roughness(pipe.Roughness);
            else
                adjustable.Add(new Adjustable(k, network.Units.SettingOf(network.Model.Links[k])));
        }
    }

    /// <summary>Another period to fill, which has the fields that never change.</summary>
    public Period NewPeriod()
    {
        var other = new Period(network.NodeCount, network.LinkCount);
        constant.Values.CopyTo(other.Values, 0);
        return other;
    }

    /// <summary>It reads no water, so one thread may do so while another carries that.</summary>
    public void AddHydraulics(Period period, SolvedTime solved)
    {
        AddNodes(period, solved.Frame);
        AddLinks(period, solved.Frame);
        AddSettings(period, solved.Setting);
    }

    public void AddQuality(Period period)
    {
        if (quality is not null)
            AddQuality(period, quality);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddNodes(Period period, HydraulicFrame frame)
    {
        var units = network.Units;
        Span<float> demand = period[ReportField.Demand];
        Span<float> head = period[ReportField.Head];
        Span<float> pressure = period[ReportField.Pressure];
        double perCfs = units.Flow;
        double perFoot = units.Length;
        double perPressure = units.Pressure;
        for (int i = 0; i < elevation.Length; i++)
        {
            demand[i] = (float)(frame.Outflow[i] * perCfs);
            head[i] = (float)(frame.Head[i] * perFoot);
            pressure[i] = (float)((frame.Head[i] - elevation[i]) * perPressure);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLinks(Period period, HydraulicFrame frame)
    {
        double perCfs = network.Units.Flow;

        Span<float> flows = period[ReportField.Flow];
        Span<float> velocity = period[ReportField.Velocity];
        Span<float> loss = period[ReportField.HeadLoss];
        Span<float> state = period[ReportField.State];
        Span<float> friction = period[ReportField.FrictionFactor];
        var heads = frame.Head;
        var states = frame.State;
        var from = network.ModelFrom;
        var to = network.ModelTo;
        for (int k = 0; k < factors.Length; k++)
        {
            ref readonly var factor = ref factors[k];
            double flow = frame.Flow[k];
            double size = Math.Abs(flow);
            double drop = (double)heads[from[k]] - heads[to[k]];
            flows[k] = (float)(flow * perCfs);
            velocity[k] = (float)(size * factor.Velocity);
            state[k] = (int)states[k];
            double headLoss = factor.HeadLoss < 0 ? -factor.HeadLoss * drop : factor.HeadLoss * Math.Abs(drop);
            loss[k] = states[k].IsOpen() ? (float)headLoss : 0;
            // Still links are scattered at random, so a factor of 0 or 1 is cheaper than a branch.
            double moves = size > HydraulicState.NoFlow ? 1 : 0;
            friction[k] = (float)(moves * factor.Friction * Math.Abs(drop) / (size * size + (1 - moves)));
        }
    }

    private void AddSettings(Period period, double[] settings)
    {
        Span<float> setting = period[ReportField.Setting];
        foreach (var (k, perSetting) in adjustable)
        {
            double value = settings[network.LinkOf[k]];
            setting[k] = LinkSetting.IsNone(value) ? 0 : (float)((float)value * perSetting);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddQuality(Period period, WaterQuality quality)
    {
        Span<float> atNode = period[ReportField.Quality];
        Span<float> inLink = period[ReportField.LinkQuality];
        Span<float> reaction = period[ReportField.Reaction];
        double scale = 1 / quality.Scale;
        for (int i = 0; i < atNode.Length; i++)
            atNode[i] = (float)(quality.AtNode[i] * scale);
        for (int k = 0; k < inLink.Length; k++)
        {
            inLink[k] = (float)(quality.InLink(k) * scale);
            reaction[k] = (float)(quality.ReactionRate[k] * scale);
        }
    }
}
