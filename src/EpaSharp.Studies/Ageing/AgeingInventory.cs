using EpaSharp.Model;
using EpaSharp.Studies.Hazard;
using EpaSharp.Text;

namespace EpaSharp.Studies.Ageing;

/// <summary>A pipe as it ages.</summary>
/// <param name="Id">In the model.</param>
/// <param name="New">Its roughness when it was laid, in the model's units.</param>
/// <param name="Old">Its roughness from the age of the study's years on.</param>
/// <param name="AgeYears">At year 0.</param>
/// <param name="Material">For its wave speed.</param>
/// <param name="WallMm">If null, the pipe is taken as rigid.</param>
/// <param name="ClassBar">Its pressure class, if known.</param>
internal sealed record AgeingPipe(
    string Id,
    double New,
    double Old,
    double AgeYears,
    PipeMaterial Material,
    double? WallMm,
    double? ClassBar
);

/// <summary>
/// Every pipe of a model, with each property from its own entry, else its material's, else that of all pipes.
/// </summary>
internal sealed class AgeingInventory
{
    private readonly Network model;
    private readonly AgeingSettings settings;

    /// <summary>The IDs of the pipes that keep the model's roughness.</summary>
    private readonly List<string> ageless = [];

    /// <exception cref="InputException">No pipe ages.</exception>
    public AgeingInventory(Network model, AgeingSettings settings)
    {
        this.model = model;
        this.settings = settings;
        List<AgeingPipe> pipes = [];
        foreach (var pipe in model.Links.OfType<Pipe>())
        {
            var entry = EntryFor(pipe);
            if (entry.Roughness is null)
                ageless.Add(pipe.Id);
            var roughness = entry.Roughness is { } given
                ? InModelUnits(given)
                : new RoughnessRange(pipe.Roughness, pipe.Roughness);
            pipes.Add(
                new AgeingPipe(
                    pipe.Id,
                    roughness.New,
                    roughness.Old,
                    entry.AgeYears ?? 0,
                    entry.Material!.Value,
                    entry.WallThicknessMm,
                    entry.PressureClassBar
                )
            );
        }
        Pipes = [.. pipes];
        if (ageless.Count == Pipes.Length)
            throw new InputException(
                "no pipe has a roughness to age by. Give `roughness` NEW:OLD, or roughness_new and roughness_old in `pipes` or `materials`."
            );
    }

    /// <summary>In the model's order.</summary>
    public AgeingPipe[] Pipes { get; }

    public IEnumerable<string> Warnings()
    {
        string OfAll(int count) => Invariant($"{count:N0} of {Pipes.Length:N0} pipes");
        int unlisted = Pipes.Length - settings.Pipes.Count;
        if (ageless.Count > 0)
            yield return $"{OfAll(ageless.Count)} have no pair of roughnesses, and keep the model's: {Numbers.Few(ageless)}.";
        else if (!settings.Pipes.IsEmpty && unlisted > 0)
            yield return $"{OfAll(unlisted)} are not in the table, and take the defaults.";

        bool isOldLower = model.Options.HeadLoss == HeadLossFormula.HazenWilliams;
        bool Improves(AgeingPipe pipe) => isOldLower ? pipe.Old > pipe.New : pipe.Old < pipe.New;
        List<string> improving = [.. Pipes.Where(Improves).Select(pipe => pipe.Id)];
        if (improving.Count > 0)
            yield return $"roughness improves with age in {Numbers.Count(improving.Count, "pipe")}: {Numbers.Few(improving)}. "
                + $"Under this model's formula, an old pipe has a {(isOldLower ? "lower" : "higher")} value than a new one.";

        int older = Pipes.Count(pipe => pipe.AgeYears > 0 && pipe.Old != pipe.New);
        if (older > 0)
            yield return Invariant($"past the age of {settings.Years}, roughness stays at its old value. ")
                + $"That comes before the horizon in {Numbers.Count(older, "pipe")}.";
    }

    private PipeAgeing EntryFor(Pipe pipe)
    {
        var own = settings.Pipes.GetValueOrDefault(pipe.Id);
        var common = settings.AllPipes;
        var material = own?.Material ?? MaterialNames.Find(pipe.Tag) ?? common.Material ?? PipeMaterial.WeldedSteel;
        var ofMaterial = settings.Materials.GetValueOrDefault(material);
        return new PipeAgeing
        {
            Material = material,
            Roughness = own?.Roughness ?? ofMaterial?.Roughness ?? common.Roughness,
            AgeYears = own?.AgeYears ?? ofMaterial?.AgeYears ?? common.AgeYears,
            WallThicknessMm = own?.WallThicknessMm ?? ofMaterial?.WallThicknessMm ?? common.WallThicknessMm,
            PressureClassBar = own?.PressureClassBar ?? ofMaterial?.PressureClassBar ?? common.PressureClassBar,
        };
    }

    /// <summary>A model in US units gives heights in thousandths of a foot.</summary>
    private RoughnessRange InModelUnits(RoughnessRange range)
    {
        if (model.Options.HeadLoss != HeadLossFormula.DarcyWeisbach)
            return range;
        double metresPerUnit = model.Units.ToMetres(1);
        return new RoughnessRange(range.New / metresPerUnit, range.Old / metresPerUnit);
    }
}
