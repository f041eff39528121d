using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Studies.Design;
using EpaSharp.Studies.Reliability;
using EpaSharp.Text;

namespace EpaSharp.Files.Design;

/// <summary>Chooses which pipes to build for a target β, and writes the model if it is reached: the command <c>design layout</c>.</summary>
/// <param name="input">The path of the model, or of a study file that names it and gives the hazard.</param>
public sealed class LayoutDefinition(string input) : LeakStudyDefinition<LayoutResult>(input)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings => LayoutJob.Settings;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>The model to write. It is needed.</summary>
    public string? Out
    {
        get => GetPath(LayoutJob.Out);
        set => SetText(LayoutJob.Out, value);
    }

    /// <summary>A folder for the curve of cost against β, and a page.</summary>
    public string? Report
    {
        get => GetPath(LayoutJob.Report);
        set => SetText(LayoutJob.Report, value);
    }

    /// <summary>The β that every junction with a demand must reach. It is needed.</summary>
    public double? TargetBeta
    {
        get => GetNumber(ReliabilityKeys.TargetBeta);
        set => SetNumber(ReliabilityKeys.TargetBeta, value);
    }

    /// <summary>What the answer for the target is chosen by: Monte Carlo by default, or FOSM if as published.</summary>
    public ReliabilityMethod? TargetMethod
    {
        get => GetChoice<ReliabilityMethod>(ReliabilityKeys.TargetMethod, ReliabilityKeys.MethodNames);
        set => SetChoice(ReliabilityKeys.TargetMethod, ReliabilityKeys.MethodNames, value);
    }

    /// <summary>The IDs of the pipes that may be built, if not all. Or one item: the path of a table of id.</summary>
    public IReadOnlyList<string>? Candidates
    {
        get => GetTexts(LayoutJob.Candidates);
        // An empty list is kept, to be refused, since no list at all would make every pipe a candidate.
        set => SetText(LayoutJob.Candidates, value is null ? null : string.Join(',', value));
    }

    /// <summary>The path of a table of diameter_mm, cost_per_m and nominal_mm; or pvc or hdpe.</summary>
    public string? Catalog
    {
        get => GetText(DesignKeys.Catalog);
        set => SetText(DesignKeys.Catalog, value);
    }

    /// <summary>Prices the sizes that have no price.</summary>
    public CostLaw? CostLaw
    {
        get => SizeInput.ReadLaw(Effective);
        set => SetText(DesignKeys.CostLaw, SizeInput.TextOf(value));
    }

    /// <summary>The sizes in mm, for a cost law with no catalogue.</summary>
    public IReadOnlyList<double>? Diameters
    {
        get => GetNumbers(DesignKeys.Diameters);
        set => SetText(DesignKeys.Diameters, DesignKeys.ListText(value?.Select(Numbers.Exact)));
    }

    /// <summary>In m/s, which each pipe must reach at some step.</summary>
    public double? MinVelocity
    {
        get => GetNumber(LimitKeys.MinVelocity);
        set => SetNumber(LimitKeys.MinVelocity, value);
    }

    /// <summary>In m/s, at every step.</summary>
    public double? MaxVelocity
    {
        get => GetNumber(LimitKeys.MaxVelocity);
        set => SetNumber(LimitKeys.MaxVelocity, value);
    }

    /// <summary>Multiplies the length of the search.</summary>
    public double? Effort
    {
        get => GetNumber(DesignKeys.Effort);
        set => SetNumber(DesignKeys.Effort, value);
    }

    private protected override (LayoutResult Result, JobStatus Status) Execute(JobLog log) =>
        LayoutJob.Run(Values, log);
}
