using EpaSharp.Model;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Text;

namespace EpaSharp.Studies.Ageing;

/// <summary>
/// The values that an ageing study accepts. Those beyond them come from a wrong unit, or would never finish.
/// </summary>
internal static class AgeingRanges
{
    public const int MaxYears = 500;
    public const int MaxSamples = 50 * Limits.Realizations;
    public const double MaxCov = 0.5;
    public const double MaxSingularLoss = 10;
    public const double MaxHour = 8760;
    public const double MinDesignFlow = 1e-6;
    public const double MaxDesignFlow = 1e7;

    /// <summary>In m: at about this pressure water boils, and the column parts.</summary>
    public const double VacuumPressure = -10;

    /// <exception cref="InputException">A setting is out of its range, or names what the model lacks.</exception>
    public static void Check(Network model, AgeingSettings settings)
    {
        SettingRange.Require("years", settings.Years, 1, MaxYears);
        SettingRange.Require("min_pressure", settings.MinPressure, VacuumPressure);
        SettingRange.Require("singular_loss", settings.SingularLoss, 0, MaxSingularLoss);
        SettingRange.Require("hour", settings.Hour, 0, MaxHour);
        SettingRange.Require("design_flow", settings.DesignFlow, MinDesignFlow, MaxDesignFlow);
        SettingRange.Require("correlation", settings.Correlation, 0, 1);
        SettingRange.Require("samples", settings.Samples, 1, MaxSamples);
        SettingRange.Require("threads", settings.Threads, 1);
        SettingRange.Require("min_velocity", settings.MinVelocity, 0);
        SettingRange.Require("max_velocity", settings.MaxVelocity, settings.MinVelocity);
        foreach (double cov in settings.Covs)
            SettingRange.Require("cov", cov, 0, MaxCov);
        RequireNode(model, "from", settings.ProfileFrom);
        RequireNode(model, "to", settings.ProfileTo);

        Require(model, "all pipes", settings.AllPipes);
        foreach (var (material, entry) in settings.Materials.OrderBy(each => each.Key))
            Require(model, $"the material {material}", entry);
        foreach (var (id, entry) in settings.Pipes.OrderBy(each => each.Key, StringComparer.Ordinal))
        {
            if (model.FindLink(id) is not Pipe)
                throw new InputException(Hazard.PipeInventory.NoSuchPipe(model, id, suggest: true));
            Require(model, $"pipe {id}", entry);
        }
    }

    /// <summary>Null if both values suit the formula, and otherwise the end of a sentence about them.</summary>
    public static string? ErrorInRoughness(HeadLossFormula formula, RoughnessRange range)
    {
        bool AreBoth(Func<double, bool> holds) => holds(range.New) && holds(range.Old);
        return formula switch
        {
            HeadLossFormula.HazenWilliams when !AreBoth(c => c is >= 5 and <= 300) =>
                "cannot be Hazen-Williams coefficients, which this model uses. They lie between 5 and 300.",
            HeadLossFormula.DarcyWeisbach when !AreBoth(height => height is > 0 and <= 50) =>
                "cannot be Darcy-Weisbach heights, which this model uses. They lie above 0 and up to 50 mm.",
            HeadLossFormula.ChezyManning when !AreBoth(n => n is > 0 and <= 0.5) =>
                "cannot be Manning coefficients, which this model uses. They lie above 0 and up to 0.5.",
            _ => null,
        };
    }

    public static IEnumerable<string> ErrorsIn(PipeAgeing entry, HeadLossFormula formula)
    {
        if (entry.Roughness is { } range && ErrorInRoughness(formula, range) is { } error)
            yield return $"these roughnesses {error}";
        bool arePossible =
            entry is { AgeYears: null or >= 0, WallThicknessMm: null or > 0, PressureClassBar: null or > 0 };
        if (!arePossible)
            yield return "an age cannot be negative, and a wall and a class must be above 0.";
        if (entry.Material is { } material && !Enum.IsDefined(material))
            yield return "that is not a material.";
    }

    private static void Require(Network model, string whose, PipeAgeing entry)
    {
        ArgumentNullException.ThrowIfNull(entry);
        if (ErrorsIn(entry, model.Options.HeadLoss).FirstOrDefault() is { } error)
            throw new InputException($"for {whose}, {error}");
    }

    private static void RequireNode(Network model, string key, string? id)
    {
        if (id is null || model.NodeIndex(id) >= 0)
            return;
        string suggestion = Spelling.Suggest(id, model.Nodes.Select(node => node.Id));
        throw new InputException($"`{key}`: \"{id}\" is not a node of the model.{suggestion}");
    }
}
