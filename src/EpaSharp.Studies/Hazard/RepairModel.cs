using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>The pipe and ground that a repair rate depends on, apart from the earthquake.</summary>
internal readonly record struct PipeSite(
    PipeMaterial Material,
    double DiameterMm,
    Ground Ground,
    PipeJoint? Joint = null
);

/// <summary>A repair model as users know it. Its coefficients go by its name and their own, as in ala.k1.pvc.</summary>
/// <param name="Name">What `repair_model` takes.</param>
/// <param name="Create">Makes the model from a study's coefficients.</param>
internal sealed record RepairModelEntry(string Name, Func<Coefficients, RepairModel> Create)
{
    /// <summary>The coefficients of its rate from shaking alone. A study warns when one is replaced and has no effect.</summary>
    public CoefficientTable OfShaking { get; init; } = new();

    /// <summary>Those of its rate from deformation alone.</summary>
    public CoefficientTable OfDeformation { get; init; } = new();

    /// <summary>Those that both rates use.</summary>
    public CoefficientTable OfBoth { get; init; } = new();
}

/// <summary>A relation that gives repairs per km. <see cref="RepairModels"/> has them all.</summary>
internal abstract class RepairModel
{
    private protected const double CmPerInch = 2.54;
    private protected const double KmPerThousandFeet = 0.3048;

    public static IEnumerable<string> Names => RepairModels.All.Select(entry => entry.Name);

    public static RepairModel Named(string name, Coefficients coefficients)
    {
        if (Find(name) is { } entry)
            return entry.Create(coefficients);
        throw new InputException(
            $"there is no repair model \"{name}\".{Spelling.Suggest(name, Names)} The models are {string.Join(", ", Names)}."
        );
    }

    /// <summary>False for a coefficient of another repair model. One that derives from ALA's keeps its rate from deformation.</summary>
    public static bool Uses(string model, string coefficient)
    {
        var owner = OwnerOf(coefficient);
        if (owner is null || owner == Find(model))
            return true;
        return owner == Ala.Entry && !IsOfShaking(coefficient) && Named(model, new Coefficients()) is Ala;
    }

    /// <summary>Whether a coefficient belongs to a repair model's rate from deformation alone.</summary>
    public static bool IsOfDeformation(string coefficient) =>
        OwnerOf(coefficient)?.OfDeformation.HasGroup(coefficient.Split('.')[1]) == true;

    /// <summary>Whether a coefficient belongs to a repair model's rate from shaking alone.</summary>
    public static bool IsOfShaking(string coefficient) =>
        OwnerOf(coefficient)?.OfShaking.HasGroup(coefficient.Split('.')[1]) == true;

    /// <summary>From a peak ground velocity in cm/s.</summary>
    public abstract double Shaking(PipeSite site, double pgv);

    /// <summary>From a permanent ground deformation in cm.</summary>
    public abstract double Deformation(PipeSite site, double pgd);

    private static RepairModelEntry? Find(string name) =>
        Array.Find(RepairModels.All, entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static RepairModelEntry? OwnerOf(string coefficient) => Find(coefficient.Split('.')[0]);
}
