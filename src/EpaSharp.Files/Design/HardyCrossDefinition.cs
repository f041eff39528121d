using EpaSharp.Files.Definitions;
using EpaSharp.Studies.Design;

namespace EpaSharp.Files.Design;

/// <summary>Balances a network by the method of Hardy Cross, and shows the working: the command <c>design hardy-cross</c>.</summary>
/// <param name="model">The path of the model.</param>
public sealed class HardyCrossDefinition(string model) : Definition<HardyCrossResult>(model)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings => HardyCrossJob.Settings;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>A table of the first distribution: id, and flow_l_s from the pipe's first node.</summary>
    public string? Flows
    {
        get => GetPath(HardyCrossJob.Flows);
        set => SetText(HardyCrossJob.Flows, value);
    }

    /// <summary>Stops after so many.</summary>
    public int? Iterations
    {
        get => GetCount(HardyCrossJob.Iterations);
        set => SetInteger(HardyCrossJob.Iterations, value);
    }

    /// <summary>A CSV file for every iteration's table.</summary>
    public string? Out
    {
        get => GetPath(HardyCrossJob.Out);
        set => SetText(HardyCrossJob.Out, value);
    }

    /// <summary>Which columns of tables and layers are ours, each as <c>id=FACILITYID</c> or <c>pgd_cm=PGD_IN:in</c>.</summary>
    public IReadOnlyList<string>? FieldMappings
    {
        get => GetFieldMappings();
        set => SetTexts(FieldMapping.Setting, value);
    }

    /// <summary>The code page of inputs that are not Unicode, such as gbk.</summary>
    public string? Encoding
    {
        get => GetText(SettingValues.Encoding);
        set => SetText(SettingValues.Encoding, value);
    }

    private protected override (HardyCrossResult Result, JobStatus Status) Execute(JobLog log) =>
        HardyCrossJob.Run(Values, log);
}
