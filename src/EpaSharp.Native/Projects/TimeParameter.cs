namespace EpaSharp.Native.Projects;

/// <summary>The toolkit's codes for a model's times and a run's clocks.</summary>
internal enum TimeParameter
{
    Duration = 0,
    HydraulicStep = 1,
    QualityStep = 2,
    PatternStep = 3,
    PatternStart = 4,
    ReportStep = 5,
    ReportStart = 6,
    RuleStep = 7,
    Statistic = 8,
    Periods = 9,
    StartTime = 10,
    HydraulicTime = 11,
    QualityTime = 12,
    HaltFlag = 13,
    NextEvent = 14,
    NextEventTank = 15,
}
