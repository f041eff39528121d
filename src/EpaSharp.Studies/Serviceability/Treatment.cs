namespace EpaSharp.Studies.Serviceability;

/// <summary>What is done about negative pressures. This choice moves the answer more than sampling error does.</summary>
public enum Treatment
{
    /// <summary>Remove the one lowest junction and solve again, until none is negative (O'Rourke).</summary>
    Giraffe,

    /// <summary>Remove every negative junction and solve again, until none is left (Shinozuka).</summary>
    RemoveAll,

    /// <summary>Remove nothing, and let demand fall with pressure (EPANET's PDA).</summary>
    PressureDriven,

    /// <summary>Solve once, and count negative junctions as unserved (Ballantyne).</summary>
    SinglePass,

    /// <summary>Let air in, so that a high point passes only what keeps it at zero pressure (after Markov). Demand falls with pressure.</summary>
    PartialFlow,
}

internal static class Treatments
{
    public static readonly string[] Names = ["giraffe", "remove-all", "pressure-driven", "single-pass", "partial-flow"];

    public static string Name(this Treatment treatment) => Names[(int)treatment];

    public static bool HasPressureDemand(this Treatment treatment) =>
        treatment is Treatment.PressureDriven or Treatment.PartialFlow;

    /// <summary>
    /// The one that a report leads with: the first, unless later hours are asked for and another suits them. Under fixed demands
    /// the tanks drain at the wrong rate.
    /// </summary>
    public static Treatment Leading(IEnumerable<(Treatment Treatment, double Hour)> cases)
    {
        var all = cases.ToList();
        var suited = all.Where(each => each.Hour > 0 && each.Treatment.HasPressureDemand());
        return suited.DefaultIfEmpty(all[0]).First().Treatment;
    }
}
