using System.Collections.Concurrent;
using EpaSharp.Text;

namespace EpaSharp.Studies.Hazard;

/// <summary>The empirical numbers of a study by name: the published ones, with the user's replacements.</summary>
internal sealed class Coefficients
{
    private readonly Dictionary<string, double> values = new(Published);
    private readonly HashSet<string> replaced = [];
    private readonly ConcurrentDictionary<string, bool> asked = [];

    /// <exception cref="InputException">A name is unknown, or a value is impossible.</exception>
    public Coefficients(IReadOnlyDictionary<string, double>? replacements = null)
    {
        if (replacements is null)
            return;
        // A name without its material stands for all materials, and gives way to a name with one.
        foreach (var (given, value) in replacements.OrderByDescending(each => IsByMaterial(each.Key)))
            Replace(given, value);
    }

    private static IReadOnlyDictionary<string, double> Published => PublishedCoefficients.All;

    public double this[string name]
    {
        get
        {
            asked[name] = true;
            return values[name];
        }
    }

    /// <summary>Those under a prefix that have been asked for one by one, in their published order.</summary>
    public IEnumerable<string> AskedUnder(string prefix) =>
        Published.Keys.Where(name =>
            name.StartsWith(prefix + ".", StringComparison.Ordinal) && asked.ContainsKey(name)
        );

    /// <summary>Whether the user has given its value.</summary>
    public bool IsReplaced(string name) => replaced.Contains(name);

    /// <summary>The names that follow a prefix, up to the next dot.</summary>
    public static string[] NamesUnder(string prefix)
    {
        var names = Published.Keys.Where(name => name.StartsWith(prefix + ".", StringComparison.Ordinal));
        return [.. names.Select(name => name[(prefix.Length + 1)..].Split('.')[0]).Distinct()];
    }

    /// <summary>By <see cref="PipeMaterial"/>.</summary>
    public double[] ByMaterial(string name) => [.. ForEveryMaterial(name).Select(each => values[each])];

    /// <summary>Those of the form NAME.cast-iron.restrained that are published, or that the user has added.</summary>
    public Dictionary<(PipeMaterial, PipeJoint), double> ByJoint(string name)
    {
        var byJoint = new Dictionary<(PipeMaterial, PipeJoint), double>();
        foreach (var material in Enum.GetValues<PipeMaterial>())
        {
            foreach (var joint in Enum.GetValues<PipeJoint>())
            {
                if (values.TryGetValue($"{name}.{material.Name()}.{joint.Name()}", out double value))
                    byJoint[(material, joint)] = value;
            }
        }
        return byJoint;
    }

    /// <summary>The full name of a factor for a material with a joint, which may be given for any pair. Null for another coefficient.</summary>
    private static string? JointFactorMeantBy(string given) =>
        given.Split('.') is ["ala", "k1-joint" or "k2-joint", var materialName, var jointName] parts
        && MaterialNames.Find(materialName) is { } material
        && JointNames.Find(jointName) is { } joint
            ? $"ala.{parts[1]}.{material.Name()}.{joint.Name()}"
            : null;

    /// <summary>Names of different materials are only a few letters apart, so the material is looked at by itself.</summary>
    private static string SuggestionFor(string name)
    {
        if (name.Split('.') is ["ala", "k1-joint" or "k2-joint", ..])
            return $" It takes a material and a joint, as in ala.k1-joint.cast-iron.restrained. The joints are {string.Join(", ", JointNames.All)}.";
        int dot = name.LastIndexOf('.');
        if (dot < 0 || !IsByMaterial(name[..dot]))
            return Spelling.Suggest(name, Published.Keys);
        return MaterialNames.MeantBy(name[(dot + 1)..]) is { } material
            ? $" Did you mean \"{name[..dot]}.{material.Name()}\"?"
            : $" The materials are {MaterialNames.Listed}.";
    }

    private static IEnumerable<string> ForEveryMaterial(string name) =>
        Enum.GetValues<PipeMaterial>().Select(material => $"{name}.{material.Name()}");

    private static bool IsByMaterial(string name) => Published.ContainsKey($"{name}.{PipeMaterial.CastIron.Name()}");

    /// <summary>A material may go by any of its names, as in ala.k1.di.</summary>
    private static IEnumerable<string> NamesMeantBy(string given)
    {
        if (IsByMaterial(given))
            return ForEveryMaterial(given);
        int lastPart = given.LastIndexOf('.') + 1;
        if (!Published.ContainsKey(given) && MaterialNames.Find(given[lastPart..]) is { } material)
            return [given[..lastPart] + material.Name()];
        return [given];
    }

    private void Replace(string given, double value)
    {
        if (JointFactorMeantBy(given) is { } jointFactor)
        {
            if (!double.IsFinite(value) || value < 0)
                throw new InputException(Invariant($"the coefficient {given} cannot be {value}."));
            values[jointFactor] = value;
            return;
        }
        foreach (string name in NamesMeantBy(given))
        {
            if (!Published.TryGetValue(name, out double published))
                throw new InputException($"there is no coefficient \"{name}\".{SuggestionFor(name)}");
            if (!double.IsFinite(value) || (value < 0 && published >= 0))
                throw new InputException(Invariant($"the coefficient {given} cannot be {value}."));
            values[name] = value;
            replaced.Add(name);
        }
    }
}
