namespace EpaSharp.Files.Definitions;

/// <summary>The units of a report's page. Settings, tables and summaries are metric whichever is chosen.</summary>
public enum PageUnits
{
    /// <summary>Metres, litres per second and the like.</summary>
    Metric,

    /// <summary>US customary: feet, psi, gallons per minute and the like.</summary>
    Us,

    /// <summary>US customary if the model's flow units are, and otherwise metric.</summary>
    Model,
}

/// <summary>The settings that change a page, and no result.</summary>
internal static class PageKeys
{
    public static readonly string[] UnitNames = ["metric", "us", "model"];

    public static readonly Setting Units = new(
        "page-units",
        "UNITS",
        "Those of report.html: metric, us, or model for the model's own system (default: metric). The tables stay metric."
    );

    public static PageUnits ReadUnits(SettingValues given) =>
        (PageUnits?)given.Choice(Units, UnitNames) ?? PageUnits.Metric;
}
