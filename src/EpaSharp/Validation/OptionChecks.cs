using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Validation;

/// <summary>The options of a model. A file's values are checked where they are read; this also guards models built in code.</summary>
internal static class OptionChecks
{
    public static void Run(Network network, Findings findings)
    {
        var references = new References(network, findings);
        var options = network.Options;
        var quality = network.Quality;
        references.Pattern(network.Energy.PricePattern, SourceLine.None, "the global energy price");
        if (quality.Mode == QualityMode.Trace)
            references.Node(quality.TraceNode ?? "", quality.Line, "QUALITY TRACE", EpanetError.UndefinedTraceNode);
        if (findings.HasErrors)
            return;

        (string Name, double Value)[] positive =
        [
            ("specific gravity", options.SpecificGravity),
            ("viscosity", options.Viscosity),
            ("number of trials", options.Trials),
            ("accuracy", options.Accuracy),
            ("emitter exponent", options.EmitterExponent),
            (
                "demand multiplier",
                options is { MayHaveNoDemand: true, DemandMultiplier: 0 } ? 1 : options.DemandMultiplier
            ),
            ("pump efficiency", network.Energy.Efficiency),
            ("pressure exponent", options.IsPressureDriven ? options.PressureExponent : 1),
        ];
        foreach (var (name, value) in positive)
        {
            if (!(value > 0 && double.IsFinite(value)))
                findings.Error(
                    SourceLine.None,
                    EpanetError.IllegalOption,
                    Invariant($"the {name} is {value}, and must be above 0.")
                );
        }
        if (!options.HasFreePressureLimits && !HasPressureRange(options))
            findings.Error(SourceLine.None, EpanetError.PressureLimits, PressureRangeMessage(options));
        if (quality.WallOrder is not (0 or 1))
            findings.Error(SourceLine.None, EpanetError.IllegalOption, "the order of wall reactions must be 0 or 1.");

        if (network.Times.Duration > TimeSpan.Zero)
            CheckSteps(network, findings);
    }

    /// <summary>EPANET takes a step of zero for its default without a word. Only a steady state, which has no steps, may have one.</summary>
    private static void CheckSteps(Network network, Findings findings)
    {
        var given = network.Times;
        void CheckStep(string name, TimeSpan step, SourceLine line)
        {
            if (TimeParameters.Seconds(step) == 0)
                findings.Error(
                    line,
                    EpanetError.IllegalOption,
                    $"the {name} time step is zero, and a run over time needs one of at least a second."
                );
        }
        CheckStep("hydraulic", given.HydraulicStep, given.HydraulicLine);
        CheckStep("pattern", given.PatternStep, given.PatternLine);
        CheckStep("report", given.ReportStep, given.ReportLine);

        var times = new TimeParameters(given);
        long finest = Math.Min(
            network.Quality.Mode == QualityMode.None ? long.MaxValue : times.QualityStep,
            network.Rules.IsEmpty ? long.MaxValue : times.RuleStep
        );
        if (times.Duration / times.HydraulicStep > Limits.TimeSteps || times.Duration / finest > 10L * Limits.TimeSteps)
            findings.Error(
                given.DurationLine,
                EpanetError.IllegalOption,
                Invariant(
                    $"the run passes the limit of {Limits.TimeSteps:N0} time steps, or ten times as many of quality or rules."
                )
            );
    }

    /// <summary>With room for the rounding of the subtraction.</summary>
    public static bool HasPressureRange(HydraulicOptions options) =>
        options.RequiredPressure - options.MinimumPressure >= HydraulicOptions.MinPressureRange * (1 - 1e-9);

    public static string PressureRangeMessage(HydraulicOptions options) =>
        Invariant(
            $"the required pressure ({options.RequiredPressure}) must exceed the minimum pressure ({options.MinimumPressure}) by at least 0.1."
        );
}
