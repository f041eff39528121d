using EpaSharp.Studies.Hazard;

namespace EpaSharp.Studies.Quake;

/// <summary>Something that a result rests on, and that was recalled without a source.</summary>
/// <param name="Subject">What it decides, in plain words.</param>
/// <param name="Names">The coefficients that replace it; none if it is a rule.</param>
internal sealed record UnverifiedValue(string Subject, IReadOnlyList<string> Names);

/// <summary>Those of the unverified values of docs/methods.md that a study has used, and its user has not replaced.</summary>
internal sealed class UnverifiedValues(QuakeStudy study, HazardSummary hazard)
{
    /// <summary>GIRAFFE has no damage model for these.</summary>
    private static readonly PipeMaterial[] BorrowingMaterials =
    [
        PipeMaterial.AsbestosCement,
        PipeMaterial.Pvc,
        PipeMaterial.Polyethylene,
    ];

    private readonly Coefficients coefficients = study.Damage.Coefficients;
    private readonly string repairModel = study.Settings.RepairModel.ToLowerInvariant();

    public IEnumerable<UnverifiedValue> All() =>
        study.Damage.IsRandom
            ? [.. OfFacilities(), .. OfRepairModel(), .. OfDamageModel(), .. OfGround(), .. OfSmallMains()]
            : OfSmallMains();

    private static string InWords(PipeMaterial material) =>
        material == PipeMaterial.Pvc ? "PVC" : material.Name().Replace('-', ' ');

    /// <summary>Nothing if none of the names is left to its published value.</summary>
    private IEnumerable<UnverifiedValue> Unreplaced(string subject, params IEnumerable<string> names)
    {
        string[] left = [.. names.Where(name => !coefficients.IsReplaced(name))];
        return left.Length > 0 ? [new UnverifiedValue(subject, left)] : [];
    }

    /// <summary>Of the pipes that can be damaged, and that meet a condition on their hazard and on their own figures.</summary>
    private PipeMaterial[] Materials(Func<PipeResult, PipeData?, bool> isMeant)
    {
        var pipes = hazard.Pipes.Where(
            (pipe, i) => pipe.ExpectedRepairs > 0 && isMeant(pipe, study.Damage.Inventory.Pipes[i].Data)
        );
        return [.. pipes.Select(pipe => pipe.Material).Distinct().Order()];
    }

    private IEnumerable<UnverifiedValue> OfFacilities()
    {
        var curves = hazard.Facilities.Where(each => each.FailureProbability > 0).Select(each => each.Fragility);
        return curves.OfType<string>().Distinct().SelectMany(OfCurve);
    }

    /// <summary>The choice of a damage state is that of a median. Only the elevated tank's spread is in doubt besides.</summary>
    private IEnumerable<UnverifiedValue> OfCurve(string curve)
    {
        string facility = curve.StartsWith("pump", StringComparison.Ordinal) ? "pumping station" : "tank";
        string[] parts = curve == "tank-steel-elevated" ? ["median", "beta"] : ["median"];
        return Unreplaced(
            $"How much damage puts a {facility} out of service",
            parts.Select(part => $"fragility.{curve}.{part}")
        );
    }

    private List<UnverifiedValue> OfRepairModel()
    {
        var shaken = Materials((pipe, data) => pipe.Pgv > 0 && data?.RepairRate is null);
        var deformed = Materials((pipe, data) => pipe.Pgd > 0 && data?.RepairRate is null);
        const string Shaking = "How often shaking damages pipes";
        List<UnverifiedValue> found = [];
        if (repairModel == Ala.Entry.Name && shaken.Contains(PipeMaterial.Polyethylene))
            found.AddRange(Unreplaced($"{Shaking} of polyethylene", "ala.k1.polyethylene"));
        if (repairModel == JeonORourke.Entry.Name)
        {
            string[] NamesOf(PipeMaterial material) =>
                [$"{repairModel}.slope.{material.Name()}", $"{repairModel}.intercept.{material.Name()}"];
            found.AddRange(Unreplaced(Shaking, shaken.SelectMany(NamesOf)));
        }
        if (repairModel == Isoyama.Entry.Name && shaken.Length > 0)
        {
            found.AddRange(Unreplaced(Shaking, "isoyama.rate", "isoyama.threshold", "isoyama.exponent"));
            found.Add(new UnverifiedValue("Where the repair model's classes of diameter begin and end", []));
        }
        bool isPublished = repairModel != PowerLaw.Entry.Name;
        if (isPublished && repairModel != Hazus.Entry.Name && deformed.Contains(PipeMaterial.Polyethylene))
            found.AddRange(Unreplaced("How often moving ground damages pipes of polyethylene", "ala.k2.polyethylene"));
        if (isPublished && shaken.Length > 0 && study.Settings.Earthquake.Shaking is not null)
            found.Add(new UnverifiedValue("Which horizontal component of the shaking the repair model expects", []));
        return found;
    }

    private IEnumerable<UnverifiedValue> OfDamageModel()
    {
        var withoutOwnShare = Materials((_, data) => data?.BreakShare is null);
        foreach (var material in Materials((_, _) => true).Intersect(BorrowingMaterials))
        {
            string name = material.Name();
            string[] shares = withoutOwnShare.Contains(material) ? [$"damage.break.{name}", $"damage.leak.{name}"] : [];
            var kinds = Coefficients.NamesUnder("leak").Select(kind => $"leak.{kind}.{name}");
            string subject = $"How pipes of {InWords(material)} break or leak";
            foreach (var value in Unreplaced(subject, [.. shares, .. kinds.Where(kind => coefficients[kind] > 0)]))
                yield return value;
        }
    }

    private List<UnverifiedValue> OfGround()
    {
        List<UnverifiedValue> found =
        [
            .. Unreplaced("How often a pipe breaks where it crosses a fault", coefficients.AskedUnder("crossing")),
        ];
        if (hazard.Pipes.Any(pipe => pipe.LateralSpread > 0 || pipe.Settlement > 0))
            found.Add(
                new UnverifiedValue(
                    "That liquefied ground moves a pipe by the larger of its spread and its settlement",
                    []
                )
            );
        return found;
    }

    private IEnumerable<UnverifiedValue> OfSmallMains() =>
        Unreplaced(
            "How much water the small mains lose, which the model leaves out",
            coefficients.AskedUnder("distribution")
        );
}
