namespace EpaSharp.NativeTests.Sequences;

/// <summary>How much was compared and found to agree.</summary>
internal sealed class Tally
{
    public int HydraulicSteps { get; set; }

    public int QualitySteps { get; set; }

    public int Edits { get; set; }

    public int Refusals { get; set; }

    public long Values { get; set; }

    /// <summary>Runs that were given up because rounding decides EPANET's solution.</summary>
    public int RunsAdrift { get; set; }

    /// <summary>Calls of EN_nextH that gave the same step.</summary>
    public int StepLengths { get; set; }

    public int StepsASecondOff { get; set; }

    public override string ToString() =>
        $"{HydraulicSteps} hydraulic steps, {QualitySteps} quality steps, {Edits} edits, {Refusals} refusals, "
        + $"{Values} values, {RunsAdrift} runs given up, {StepLengths} equal steps, {StepsASecondOff} a second off";
}
