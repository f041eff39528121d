using EpaSharp.Files.Definitions;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The settings that say what junctions and fires ask of the network.</summary>
internal static class ServiceKeys
{
    public static readonly Setting Junctions = new(
        "junctions",
        "FILE.csv",
        "Per junction: id, and any of required_pressure_m, area, population, name."
    );
    public static readonly Setting Fires = new(
        "fires",
        "FILE.csv",
        "Fires that draw water: id (a junction), flow_l_s, and optionally start_hour, volume_m3, name."
    );
}
