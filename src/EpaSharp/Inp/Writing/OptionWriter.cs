using EpaSharp.Model;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Inp;

/// <summary>[OPTIONS], [TIMES] and [REPORT]. Defaults are left out, so that older versions of EPANET read what they can.</summary>
internal sealed class OptionWriter(Network network, SectionWriter output)
{
    private const int IdsPerLine = 8;

    /// <summary>Stands for 0 where the toolkit allows that and a file needs a positive number. As a count, it is cut to 0 when read.</summary>
    private const double NearlyZero = 1e-30;

    public void Write()
    {
        WriteTimes(network.Times, new TimeOptions());
        WriteReport(network.Report, new ReportOptions());
        WriteOptions(WithinFileLimits(network.Options), new HydraulicOptions());
        WriteQuality(network.Quality, new QualityOptions());
    }

    /// <summary>The toolkit can leave options that no reader accepts. The nearest that do read back are written.</summary>
    private static HydraulicOptions WithinFileLimits(HydraulicOptions options)
    {
        var readable = options with
        {
            DemandMultiplier = options.DemandMultiplier == 0 ? NearlyZero : options.DemandMultiplier,
            MinimumPressure = Math.Max(0, options.MinimumPressure),
            PressureExponent = Math.Max(0, options.PressureExponent),
        };
        // EPANET's reader allows nothing for rounding here.
        if (readable.RequiredPressure - readable.MinimumPressure >= HydraulicOptions.MinPressureRange)
            return readable;
        return readable with { RequiredPressure = readable.MinimumPressure + HydraulicOptions.MinPressureRange };
    }

    private static object PositiveCount(int count) => count == 0 ? NearlyZero : (object)count;

    /// <summary>Whether it reads back as a chemical's name, and not as another kind of analysis.</summary>
    private static bool CanNameChemical(string name)
    {
        string[] analyses = ["NONE", "AGE", "TRACE"];
        return ElementChecks.CanBeWritten(name)
            && !Array.Exists(analyses, word => name.StartsWith(word, StringComparison.OrdinalIgnoreCase));
    }

    private void WriteTimes(TimeOptions times, TimeOptions defaults)
    {
        void Time(string name, Func<TimeOptions, TimeSpan> of) =>
            output.Setting(
                name,
                Numbers.Clock(TimeParameters.Seconds(of(times))),
                Numbers.Clock(TimeParameters.Seconds(of(defaults)))
            );
        output.Section("TIMES");
        output.Setting("DURATION", Numbers.Clock(TimeParameters.Seconds(times.Duration)));
        Time("HYDRAULIC TIMESTEP", of => of.HydraulicStep);
        Time("QUALITY TIMESTEP", of => of.QualityStep);
        Time("RULE TIMESTEP", of => of.RuleStep);
        Time("PATTERN TIMESTEP", of => of.PatternStep);
        Time("PATTERN START", of => of.PatternStart);
        Time("REPORT TIMESTEP", of => of.ReportStep);
        Time("REPORT START", of => of.ReportStart);
        // WNTR takes a time with no AM or PM for the morning, and so 12:00 for midnight.
        if (times.StartClockTime is { Days: 0, Hours: 12 })
            output.Sentence(
                null,
                "START",
                "CLOCKTIME",
                Numbers.Clock(TimeParameters.Seconds(times.StartClockTime)),
                "PM"
            );
        else
            Time("START CLOCKTIME", of => of.StartClockTime);
        output.Setting("STATISTIC", Keywords.Statistics.WordFor(times.Statistic), "NONE");
    }

    private void WriteReport(ReportOptions report, ReportOptions defaults)
    {
        output.Section("REPORT");
        output.Setting("PAGE", report.PageSize, defaults.PageSize);
        output.Setting("STATUS", Keywords.StatusReports.WordFor(report.Status), "NO");
        output.Setting("SUMMARY", Keywords.YesNo.WordFor(report.Summary), "YES");
        output.Setting("MESSAGES", Keywords.YesNo.WordFor(report.Messages), "YES");
        output.Setting("ENERGY", Keywords.YesNo.WordFor(report.Energy), "NO");
        output.Setting("FILE", report.File);
        WriteSelection("NODES", report.Nodes);
        WriteSelection("LINKS", report.Links);
        foreach (var field in Enum.GetValues<ReportField>().Where(field => report[field] != defaults[field]))
        {
            string name = Keywords.Fields.WordFor(field);
            output.Setting($"{name} PRECISION", report[field].Decimals, defaults[field].Decimals);
            output.Setting(name, Keywords.YesNo.WordFor(report[field].IsShown));
            output.Setting($"{name} BELOW", report[field].Below);
            output.Setting($"{name} ABOVE", report[field].Above);
        }
    }

    private void WriteSelection(string name, ReportSelection selection)
    {
        if (selection.Scope == ReportScope.All)
            output.Setting(name, "ALL");
        if (selection.Scope != ReportScope.Selected)
            return;
        foreach (string[] ids in selection.Ids.Chunk(IdsPerLine))
            output.Row([name, .. ids]);
    }

    private void WriteOptions(HydraulicOptions options, HydraulicOptions defaults)
    {
        output.Section("OPTIONS");
        output.Setting("UNITS", Keywords.Flows.WordFor(options.FlowUnits));
        output.Setting("PRESSURE", options.PressureUnits is { } pressure ? Keywords.Pressures.WordFor(pressure) : null);
        output.Setting("HEADLOSS", Keywords.Formulas.WordFor(options.HeadLoss));
        output.Setting("SPECIFIC GRAVITY", options.SpecificGravity, defaults.SpecificGravity);
        output.Setting("VISCOSITY", options.Viscosity, defaults.Viscosity);
        output.Setting("PATTERN", options.DefaultPattern, defaults.DefaultPattern);
        output.Setting("DEMAND MULTIPLIER", options.DemandMultiplier, defaults.DemandMultiplier);
        output.Setting("DEMAND MODEL", Keywords.DemandModels.WordFor(options.IsPressureDriven), "DDA");
        output.Setting("MINIMUM PRESSURE", options.MinimumPressure, defaults.MinimumPressure);
        // A minimum pressure alone implies the least required pressure, which EPANET's rounding may refuse if it is stated.
        output.Setting(
            "REQUIRED PRESSURE",
            options.RequiredPressure,
            options.MinimumPressure + HydraulicOptions.MinPressureRange
        );
        output.Setting("PRESSURE EXPONENT", options.PressureExponent, defaults.PressureExponent);
        output.Setting("EMITTER EXPONENT", options.EmitterExponent, defaults.EmitterExponent);
        output.Setting("BACKFLOW ALLOWED", Keywords.YesNo.WordFor(options.EmitterBackflow), "YES");
        output.Setting("TRIALS", options.Trials);
        output.Setting("ACCURACY", options.Accuracy);
        output.Setting("UNBALANCED CONTINUE", options.UnbalancedTrials);
        output.Setting("HEADERROR", options.HeadErrorLimit, defaults.HeadErrorLimit);
        output.Setting("FLOWCHANGE", options.FlowChangeLimit, defaults.FlowChangeLimit);
        output.Setting("CHECKFREQ", PositiveCount(options.CheckFrequency), defaults.CheckFrequency);
        output.Setting("MAXCHECK", PositiveCount(options.MaxCheck), defaults.MaxCheck);
        output.Setting("DAMPLIMIT", options.DampLimit, defaults.DampLimit);
        output.Setting("HTOL", options.StatusHeadTolerance, defaults.StatusHeadTolerance);
        output.Setting("QTOL", options.StatusFlowTolerance, defaults.StatusFlowTolerance);
        output.Setting("RQTOL", options.MinGradient, defaults.MinGradient);
        output.Setting("MAP", options.MapFile);
        if (options.HydraulicsFile is { } file)
            output.Setting(file.IsUsed ? "HYDRAULICS USE" : "HYDRAULICS SAVE", file.Path);
    }

    private void WriteQuality(QualityOptions quality, QualityOptions defaults)
    {
        if (quality.Mode == QualityMode.Chemical)
            output.Sentence(
                null,
                "QUALITY",
                CanNameChemical(quality.ChemicalName) ? quality.ChemicalName : defaults.ChemicalName,
                ElementChecks.CanBeWritten(quality.ChemicalUnits) ? quality.ChemicalUnits : null
            );
        if (quality.Mode == QualityMode.Age)
            output.Setting("QUALITY", "AGE");
        if (quality.Mode == QualityMode.Trace)
            output.Setting("QUALITY TRACE", quality.TraceNode);
        output.Setting("DIFFUSIVITY", quality.Diffusivity, defaults.Diffusivity);
        output.Setting("TOLERANCE", quality.Tolerance, defaults.Tolerance);
    }
}
