using EpaSharp.Text;

namespace EpaSharp.Model;

/// <summary>Restates a network in other units, through EPANET's own factors, so that its results stay the same.</summary>
internal sealed class UnitConversion
{
    /// <summary>Enough to keep any result, and few enough that converting back gives the numbers as they were typed.</summary>
    private const int Digits = 13;

    private readonly Network network;
    private readonly HydraulicOptions target;
    private readonly Units from;
    private readonly Units to;

    // The factors from the old units to the new.
    private readonly double flow;
    private readonly double length;
    private readonly double pressure;
    private readonly double roughness;
    private readonly double wall;

    /// <summary>By the original's ID: the curve as converted for its first use, and then the copies for other uses.</summary>
    private readonly Dictionary<string, List<Curve>> versions = [];
    private readonly List<Curve> copies = [];

    public UnitConversion(Network network, FlowUnits flowUnits)
        : this(network, OptionsFor(network, flowUnits)) { }

    /// <param name="network">The network.</param>
    /// <param name="target">
    /// Its options, with other units of flow or pressure, another specific gravity or another head-loss formula. Heads and
    /// roughnesses keep their values in feet, even where that makes a coefficient C into a height.
    /// </param>
    public UnitConversion(Network network, HydraulicOptions target)
    {
        this.network = network;
        this.target = target;
        from = network.Units;
        to = new Units(target);
        flow = to.Flow / from.Flow;
        length = to.Length / from.Length;
        pressure = to.Pressure / from.Pressure;
        roughness = to.Roughness / from.Roughness;
        wall = network.Quality.WallOrder == 0 ? 1 / (length * length) : length;
    }

    public Network Convert()
    {
        ImmutableArray<Node> nodes = [.. network.Nodes.Select(Convert)];
        ImmutableArray<Link> links = [.. network.Links.Select(Convert)];
        var quality = network.Quality;
        return network with
        {
            Nodes = nodes,
            Links = links,
            Curves = [.. network.Curves.Select(ConvertedForFirstUse), .. copies],
            Controls = [.. network.Controls.Select(Convert)],
            Rules = [.. network.Rules.Select(Convert)],
            Options = Convert(network.Options),
            Quality = quality with
            {
                WallCoefficient = Scale(quality.WallCoefficient, wall),
                RoughnessCorrelation = Scale(quality.RoughnessCorrelation, wall),
                Diffusivity = PerArea(
                    quality.Diffusivity,
                    Units.MaxAbsoluteDiffusivity,
                    from.Diffusivity(quality.Diffusivity) / Units.ChlorineDiffusivity
                ),
            },
            Report = network.Report with { Columns = [.. network.Report.Columns.Select(Convert)] },
        };
    }

    private static HydraulicOptions OptionsFor(Network network, FlowUnits flowUnits)
    {
        var options = network.Options;
        var units = network.Units;
        if (flowUnits.IsMetric() == units.IsMetric)
            return options with { FlowUnits = flowUnits };
        var changed = options with { FlowUnits = flowUnits, PressureUnits = null };
        // EPANET refuses a pressure range under 0.1 in any unit, so a narrow one keeps the unit that it has.
        double range =
            (options.RequiredPressure - options.MinimumPressure) * new Units(changed).Pressure / units.Pressure;
        bool isTooNarrow = options.IsPressureDriven && range < HydraulicOptions.MinPressureRange;
        return isTooNarrow ? changed with { PressureUnits = units.PressureUnits } : changed;
    }

    private static double Scale(double value, double factor) =>
        factor == 1 ? value : Numbers.RoundToDigits(value * factor, Digits);

    private static double? Scale(double? value, double factor) => value is { } given ? Scale(given, factor) : null;

    /// <summary>An absolute viscosity or diffusivity is in ft²/s or m²/s, and turns relative if it would grow past being read as absolute.</summary>
    private double PerArea(double given, double maxAbsolute, double relative)
    {
        if (given > maxAbsolute)
            return given;
        return given * length * length > maxAbsolute ? relative : Scale(given, length * length);
    }

    private HydraulicOptions Convert(HydraulicOptions options)
    {
        double minimum = Scale(options.MinimumPressure, pressure);
        double minRequired = minimum + HydraulicOptions.MinPressureRange;
        bool isUnset =
            !options.IsPressureDriven
            && options.RequiredPressure == options.MinimumPressure + HydraulicOptions.MinPressureRange;
        double required = Scale(options.RequiredPressure, pressure);
        if (!target.HasFreePressureLimits)
            required = isUnset ? minRequired : Math.Max(minRequired, required);
        return target with
        {
            Viscosity = PerArea(
                options.Viscosity,
                Units.MaxAbsoluteViscosity,
                from.Viscosity(options.Viscosity) / Units.WaterViscosity
            ),
            MinimumPressure = minimum,
            RequiredPressure = required,
            HeadErrorLimit = Scale(options.HeadErrorLimit, length),
            FlowChangeLimit = Scale(options.FlowChangeLimit, flow),
        };
    }

    private Node Convert(Node node) =>
        node switch
        {
            Junction junction => junction with
            {
                Elevation = Scale(junction.Elevation, length),
                Demands =
                [
                    .. junction.Demands.Select(demand => demand with { BaseFlow = Scale(demand.BaseFlow, flow) }),
                ],
                EmitterCoefficient = Scale(
                    junction.EmitterCoefficient,
                    flow * Math.Pow(from.EmitterPressure / to.EmitterPressure, network.Options.EmitterExponent)
                ),
            },
            Tank tank => tank with
            {
                Elevation = Scale(tank.Elevation, length),
                InitialLevel = Scale(tank.InitialLevel, length),
                MinLevel = Scale(tank.MinLevel, length),
                MaxLevel = Scale(tank.MaxLevel, length),
                Diameter = Scale(tank.Diameter, length),
                MinVolume = Scale(tank.MinVolume, to.Volume / from.Volume),
                VolumeCurve = Use(tank.VolumeCurve, CurveUse.Volume),
            },
            _ => (Reservoir)node with { Head = Scale(node.Datum, length) },
        };

    private Link Convert(Link link)
    {
        var formula = network.Options.HeadLoss;
        // EPANET correlates on roughness over diameter as they are typed, so that ratio changes with the units.
        bool changesCorrelation = roughness != 1 || target.HeadLoss != formula;
        bool losesCorrelation = changesCorrelation && network.Quality.RoughnessCorrelation != 0;
        return link switch
        {
            Pipe pipe => pipe with
            {
                Length = Scale(pipe.Length, length),
                Diameter = Scale(pipe.Diameter, to.Diameter / from.Diameter),
                Roughness = Scale(pipe.Roughness, roughness),
                WallCoefficient = Scale(
                    losesCorrelation ? network.Quality.WallCoefficientOf(pipe, formula) : pipe.WallCoefficient,
                    wall
                ),
                LeakArea = Scale(pipe.LeakArea, 1 / length),
                LeakExpansion = Scale(pipe.LeakExpansion, 1 / length),
            },
            Pump pump => pump with
            {
                Power = Scale(pump.Power, to.Power / from.Power),
                HeadCurve = Use(pump.HeadCurve, CurveUse.Pump),
                EfficiencyCurve = Use(pump.EfficiencyCurve, CurveUse.Efficiency),
            },
            Valve valve => valve with
            {
                Diameter = Scale(valve.Diameter, to.Diameter / from.Diameter),
                Setting = Scale(valve.Setting, SettingFactor(valve.Id)),
                Curve = Use(valve.Curve, valve.Type == ValveType.Gpv ? CurveUse.HeadLoss : CurveUse.Valve),
            },
            _ => link,
        };
    }

    /// <summary>The ID of a curve as converted for one use. A second use that needs other numbers gets a copy.</summary>
    private string? Use(string? id, CurveUse use)
    {
        if (network.FindCurve(id) is not { } curve)
            return id;
        var converted = Convert(curve, use) with { DeclaredUse = curve.DeclaredUse is null ? null : use };
        if (versions.TryAdd(curve.Id, [converted]))
            return id;
        if (versions[curve.Id].Find(version => version.Points.SequenceEqual(converted.Points)) is { } same)
            return same.Id;
        var copy = converted with { Id = UnusedCurveId() };
        versions[curve.Id].Add(copy);
        copies.Add(copy);
        return copy.Id;
    }

    private Curve ConvertedForFirstUse(Curve curve) =>
        versions.TryGetValue(curve.Id, out var converted)
            ? converted[0]
            : Convert(curve, curve.DeclaredUse ?? CurveUse.Generic);

    private string UnusedCurveId() =>
        Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(n => Invariant($"copy-{copies.Count + 1}-{n}"))
            .First(id => network.FindCurve(id) is null);

    private Curve Convert(Curve curve, CurveUse use)
    {
        var (xFactor, yFactor) = use switch
        {
            CurveUse.Volume => (length, to.Volume / from.Volume),
            CurveUse.Pump or CurveUse.HeadLoss => (flow, length),
            CurveUse.Efficiency => (flow, 1.0),
            _ => (1.0, 1.0),
        };
        return curve.Mapped(x => Scale(x, xFactor), y => Scale(y, yFactor));
    }

    private double SettingFactor(string? id) =>
        network.FindLink(id) is { } link ? to.SettingOf(link) / from.SettingOf(link) : 1;

    private LinkAction Convert(LinkAction action) =>
        action with
        {
            Setting = Scale(action.Setting, SettingFactor(action.Link)),
        };

    private Control Convert(Control control)
    {
        var action = Convert(control.Action);
        if (control is not LevelControl level)
            return control with { Action = action };
        double factor = network.FindNode(level.Node) is Junction ? pressure : length;
        return level with { Action = action, Threshold = Scale(level.Threshold, factor) };
    }

    private Rule Convert(Rule rule) =>
        rule with
        {
            Premises = [.. rule.Premises.Select(Convert)],
            Then = [.. rule.Then.Select(Convert)],
            Else = [.. rule.Else.Select(Convert)],
        };

    private Premise Convert(Premise premise)
    {
        double factor = premise.Variable switch
        {
            RuleVariable.Demand or RuleVariable.Flow => flow,
            RuleVariable.Head or RuleVariable.Level => length,
            RuleVariable.Pressure => pressure,
            RuleVariable.Setting => SettingFactor(premise.Id),
            _ => 1,
        };
        return premise with { Value = Scale(premise.Value, factor) };
    }

    private ReportColumn Convert(ReportColumn column, int field)
    {
        double factor = (ReportField)field switch
        {
            ReportField.Elevation or ReportField.Head or ReportField.Length or ReportField.Velocity => length,
            ReportField.Demand or ReportField.Flow => flow,
            ReportField.Pressure => pressure,
            ReportField.Diameter => to.Diameter / from.Diameter,
            _ => 1,
        };
        return column with { Below = Scale(column.Below, factor), Above = Scale(column.Above, factor) };
    }
}
