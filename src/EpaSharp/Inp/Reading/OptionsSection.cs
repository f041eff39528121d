using EpaSharp.Model;
using EpaSharp.Validation;

namespace EpaSharp.Inp;

/// <summary>[OPTIONS].</summary>
internal sealed class OptionsSection(NetworkDraft draft)
{
    private enum Option
    {
        Units,
        Pressure,
        HeadLoss,
        Hydraulics,
        Quality,
        Map,
        Unbalanced,
        Pattern,
        Demand,
        Backflow,
        Gravity,
        Emitter,
        Minimum,
        Required,
        Tolerance,
        Diffusivity,
        DampLimit,
        FlowChange,
        HeadError,
        Viscosity,
        Trials,
        Accuracy,
        HeadTolerance,
        FlowTolerance,
        Gradient,
        CheckFrequency,
        MaxCheck,
        Obsolete,
    }

    private static readonly Choice<Option> Names = new(
        ("UNIT|S", Option.Units),
        ("PRESSURE", Option.Pressure),
        ("HEADL|OSS", Option.HeadLoss),
        ("HYDR|AULICS", Option.Hydraulics),
        ("QUAL|ITY", Option.Quality),
        ("MAP", Option.Map),
        ("UNBA|LANCED", Option.Unbalanced),
        ("PATT|ERN", Option.Pattern),
        ("DEMAND", Option.Demand),
        ("BACK|FLOW", Option.Backflow),
        ("SPEC|IFIC", Option.Gravity),
        ("EMIT|TER", Option.Emitter),
        ("MINI|MUM", Option.Minimum),
        ("REQ|UIRED", Option.Required),
        ("TOLER|ANCE", Option.Tolerance),
        ("DIFF|USIVITY", Option.Diffusivity),
        ("DAMPLIMIT", Option.DampLimit),
        ("FLOWCHANGE", Option.FlowChange),
        ("HEADERROR", Option.HeadError),
        ("VISC|OSITY", Option.Viscosity),
        ("TRIAL|S", Option.Trials),
        ("ACCU|RACY", Option.Accuracy),
        ("HTOL", Option.HeadTolerance),
        ("QTOL", Option.FlowTolerance),
        ("RQTOL", Option.Gradient),
        ("CHECKFREQ", Option.CheckFrequency),
        ("MAXCHECK", Option.MaxCheck),
        ("SEGM|ENTS", Option.Obsolete),
        ("VERI|FY", Option.Obsolete)
    );

    public void Read(InpLine line)
    {
        bool known = Names.TryMatch(line[0], out var option);
        bool twoWords = known && HasTwoWords(option, line);
        if (line.Count < (twoWords ? 3 : 2))
            line.Warning("the option has no value and is ignored, as it is by EPANET.");
        else if (!known)
            line.Unknown(0, "an option", Names.Words, EpanetError.Syntax);
        else if (option == Option.Quality)
            draft.Quality = ReadQuality(line, draft.Quality);
        else if (option == Option.Tolerance)
            draft.Quality = draft.Quality with
            {
                Tolerance = line.NotNegative(1, "tolerance", EpanetError.IllegalOption),
            };
        else if (option == Option.Diffusivity)
            draft.Quality = draft.Quality with
            {
                Diffusivity = line.NotNegative(1, "diffusivity", EpanetError.IllegalOption),
            };
        else
            draft.Options = ReadHydraulic(line, option, draft.Options);
    }

    private static bool HasTwoWords(Option option, InpLine line) =>
        option switch
        {
            Option.Hydraulics or Option.Demand or Option.Backflow or Option.Gravity => true,
            Option.Emitter or Option.Minimum or Option.Required => true,
            Option.Pressure => line.Is(1, "EXP"),
            _ => false,
        };

    private static HydraulicOptions ReadHydraulic(InpLine line, Option option, HydraulicOptions options) =>
        option switch
        {
            Option.Units => options with { FlowUnits = line.Choose(1, Keywords.Flows, "a unit of flow") },
            Option.Pressure when line.Is(1, "EXP") => options with
            {
                PressureExponent = line.NotNegative(2, "pressure exponent", EpanetError.IllegalOption),
            },
            Option.Pressure => options with
            {
                PressureUnits = line.Choose(1, Keywords.Pressures, "a unit of pressure"),
            },
            Option.HeadLoss => options with { HeadLoss = line.Choose(1, Keywords.Formulas, "a head-loss formula") },
            Option.Hydraulics => options with { HydraulicsFile = ReadHydraulicsFile(line) },
            Option.Map => options with { MapFile = line.Text(1) },
            Option.Unbalanced => options with { UnbalancedTrials = ReadUnbalanced(line) },
            Option.Pattern => options with { DefaultPattern = line.Text(1) },
            Option.Demand when line.Is(1, "MODEL") => options with
            {
                IsPressureDriven = line.Choose(2, Keywords.DemandModels, "a demand model"),
            },
            Option.Demand => options with
            {
                DemandMultiplier = line.Positive(2, "demand multiplier", EpanetError.IllegalOption),
            },
            Option.Backflow => options with
            {
                EmitterBackflow = line.Choose(2, Keywords.YesNo, "an answer to whether emitters draw water in"),
            },
            Option.Gravity => options with
            {
                SpecificGravity = line.Positive(2, "specific gravity", EpanetError.IllegalOption),
            },
            Option.Emitter => options with
            {
                EmitterExponent = line.Positive(2, "emitter exponent", EpanetError.IllegalOption),
            },
            Option.Minimum or Option.Required => ReadPressureLimit(line, option, options),
            Option.DampLimit => options with { DampLimit = line.Number(1, "damping limit") },
            Option.FlowChange => options with
            {
                FlowChangeLimit = line.NotNegative(1, "flow change limit", EpanetError.IllegalOption),
            },
            Option.HeadError => options with
            {
                HeadErrorLimit = line.NotNegative(1, "head error limit", EpanetError.IllegalOption),
            },
            Option.Viscosity => options with { Viscosity = line.Positive(1, "viscosity", EpanetError.IllegalOption) },
            Option.Trials => options with
            {
                Trials = (int)line.Positive(1, "number of trials", EpanetError.IllegalOption),
            },
            Option.Accuracy => options with { Accuracy = line.Positive(1, "accuracy", EpanetError.IllegalOption) },
            Option.HeadTolerance => options with
            {
                StatusHeadTolerance = line.Positive(1, "head tolerance", EpanetError.IllegalOption),
            },
            Option.FlowTolerance => options with
            {
                StatusFlowTolerance = line.Positive(1, "flow tolerance", EpanetError.IllegalOption),
            },
            Option.Gradient => options with
            {
                MinGradient = line.Positive(1, "least gradient", EpanetError.IllegalOption),
            },
            Option.CheckFrequency => options with
            {
                CheckFrequency = (int)line.Positive(1, "check frequency", EpanetError.IllegalOption),
            },
            Option.MaxCheck => options with
            {
                MaxCheck = (int)line.Positive(1, "last trial checked", EpanetError.IllegalOption),
            },
            _ => options,
        };

    private static (bool, string) ReadHydraulicsFile(InpLine line)
    {
        bool isUsed = line.Choose(
            1,
            new Choice<bool>(("USE", true), ("SAVE", false)),
            "something to do with a hydraulics file"
        );

        return (isUsed, line.Text(2));
    }

    /// <summary>The extra trials, or null to stop.</summary>
    private static int? ReadUnbalanced(InpLine line)
    {
        var choices = new Choice<bool>(("STOP", false), ("CONT|INUE", true));
        if (!line.Choose(1, choices, "something to do with an unbalanced run"))
            return null;
        int trials = line.IsNumber(2) ? (int)line.Number(2, "number of trials") : 0;
        return trials < 0 ? null : trials;
    }

    private static HydraulicOptions ReadPressureLimit(InpLine line, Option option, HydraulicOptions options)
    {
        double pressure = line.NotNegative(2, "pressure", EpanetError.IllegalOption);
        var changed = options with { RequiredPressure = pressure };
        if (option == Option.Minimum)
        {
            // A required pressure that is still at its default rises with the minimum.
            bool isDefault = options.RequiredPressure == HydraulicOptions.MinPressureRange;
            changed = options with
            {
                MinimumPressure = pressure,
                RequiredPressure = options.RequiredPressure + (isDefault ? pressure : 0),
            };
        }
        if (OptionChecks.HasPressureRange(changed))
            return changed;
        line.Error(EpanetError.PressureLimits, OptionChecks.PressureRangeMessage(changed));
        return options;
    }

    private static QualityOptions ReadQuality(InpLine line, QualityOptions quality)
    {
        if (line.Is(1, "NONE"))
            return quality with { Mode = QualityMode.None };
        if (line.Is(1, "AGE"))
            return quality with { Mode = QualityMode.Age };
        if (line.Is(1, "TRACE"))
        {
            if (!line.Needs(3, "QUALITY TRACE node"))
                return quality;
            return quality with { Mode = QualityMode.Trace, TraceNode = line.Text(2), Line = line.Place };
        }
        return quality with
        {
            Mode = QualityMode.Chemical,
            ChemicalName = line.Is(1, "CHEM") ? quality.ChemicalName : line.Text(1),
            ChemicalUnits = line.OptionalText(2) ?? quality.ChemicalUnits,
        };
    }
}
