using EpaSharp.Files.Definitions;
using EpaSharp.Files.Earthquakes;
using EpaSharp.Studies.Segments;

namespace EpaSharp.Files.Segments;

/// <summary>Finds what each set of valves shuts off: the command <c>segments</c>.</summary>
/// <param name="model">The path of the model.</param>
public sealed class SegmentsDefinition(string model) : Definition<SegmentResult>(model)
{
    /// <summary>All that can be set.</summary>
    public static IReadOnlyList<Setting> AllSettings => SegmentsJob.Settings;

    /// <inheritdoc/>
    public override IReadOnlyList<Setting> Settings => AllSettings;

    /// <summary>The folder for the tables and the page. It must be given.</summary>
    public string? Out
    {
        get => GetPath(StudyKeys.Out);
        set => SetText(StudyKeys.Out, value);
    }

    /// <summary>The units of the page (default: metric).</summary>
    public PageUnits? PageUnits
    {
        get => GetChoice<PageUnits>(PageKeys.Units, PageKeys.UnitNames);
        set => SetChoice(PageKeys.Units, PageKeys.UnitNames, value);
    }

    /// <summary>The path of a table of link and node, or one of the words <c>n</c>, <c>n-1</c> and <c>model</c>.</summary>
    public string? Valves
    {
        get => GetText(ValveKeys.Valves);
        set => SetText(ValveKeys.Valves, value);
    }

    /// <summary>The share of valves that fail to close, from 0 to 1.</summary>
    public double? ValveFailure
    {
        get => GetNumber(ValveKeys.ValveFailure);
        set => SetNumber(ValveKeys.ValveFailure, value);
    }

    /// <summary>How far, in m, a valve of a layer may lie from the link that it is put on. The default is 10.</summary>
    public double? ValveReach
    {
        get => GetNumber(ValveKeys.ValveReach);
        set => SetNumber(ValveKeys.ValveReach, value);
    }

    /// <summary>How many times the failing valves are drawn.</summary>
    public int? Realizations
    {
        get => GetCount(SegmentsJob.Realizations);
        set => SetInteger(SegmentsJob.Realizations, value);
    }

    /// <summary>The same seed gives the same results.</summary>
    public long? Seed
    {
        get => GetInteger(StudyKeys.Seed);
        set => SetInteger(StudyKeys.Seed, value);
    }

    /// <summary>Whether no tank is a source.</summary>
    public bool EmptyTanks
    {
        get => GetSwitch(SegmentsJob.EmptyTanks);
        set => SetSwitch(SegmentsJob.EmptyTanks, value);
    }

    /// <summary>The path of a table of id and population.</summary>
    public string? Population
    {
        get => GetPath(StudyKeys.Population);
        set => SetText(StudyKeys.Population, value);
    }

    /// <summary>The path of a table of critical junctions: id and name.</summary>
    public string? Critical
    {
        get => GetPath(StudyKeys.Critical);
        set => SetText(StudyKeys.Critical, value);
    }

    /// <summary>The model's coordinates, for the map: an EPSG code, a .prj file or WKT.</summary>
    public string? Crs
    {
        get => GetText(StudyKeys.Crs);
        set => SetText(StudyKeys.Crs, value);
    }

    /// <summary>Which columns of tables and layers are ours, each as <c>id=FACILITYID</c> or <c>pgd_cm=PGD_IN:in</c>.</summary>
    public IReadOnlyList<string>? FieldMappings
    {
        get => GetFieldMappings();
        set => SetTexts(FieldMapping.Setting, value);
    }

    /// <summary>The code page of inputs that are not Unicode.</summary>
    public string? Encoding
    {
        get => GetText(SettingValues.Encoding);
        set => SetText(SettingValues.Encoding, value);
    }

    /// <summary>How many threads to use.</summary>
    public int? Threads
    {
        get => GetCount(Definitions.Threads.Setting);
        set => SetInteger(Definitions.Threads.Setting, value);
    }

    private protected override (SegmentResult Result, JobStatus Status) Execute(JobLog log) =>
        (SegmentsJob.Run(Values, log), JobStatus.Done);
}
