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
}

internal static class Treatments
{
    public static readonly string[] Names = ["giraffe", "remove-all", "pressure-driven"];

    public static string Name(this Treatment treatment) => Names[(int)treatment];

    public static bool HasPressureDemand(this Treatment treatment) => treatment == Treatment.PressureDriven;
}
