using EpaSharp.Files.Definitions;
using EpaSharp.Studies.Restoration;

namespace EpaSharp.Files.Earthquakes;

/// <summary>The settings that only a restoration has. A study file may hold them beside those of the other studies.</summary>
internal static class RestorationKeys
{
    public static readonly Setting Crews = new(
        "crews",
        "N|FILE.csv",
        "Crews that work round the clock with no travel, or a table: name, count, yard, speed_km_h, shift, arrival_hour. "
            + "Several run side by side, as in 3,6,crews.csv (default: one for each 100 km of pipe, and at least 2)."
    )
    {
        Repeats = true,
    };
    public static readonly Setting Policy = new(
        "policy",
        "P",
        $"How crews choose their work: {string.Join(", ", RepairPolicies.Names)} (default: most-service)."
    )
    {
        Repeats = true,
    };
    public static readonly Setting Order = new(
        "order",
        "ID,...|FILE.csv",
        "The links to repair first, under the policy listed."
    )
    {
        Repeats = true,
    };
    public static readonly Setting ValveTime = new(
        "valve-time",
        "T",
        "Hours to close one valve (default: 15min).",
        Dimension.Hours
    );
    public static readonly Setting RepairTimes = new(
        "repair-times",
        "SOURCE",
        "b-city (default), hazus, or a table of diameter_mm, clamp_hours, replace_hours."
    );
    public static readonly Setting StartHour = new(
        "start-hour",
        "H",
        "When crews start, in hours after the earthquake (default: 0.5).",
        Dimension.Hours
    );
    public static readonly Setting VisibleOutflow = new(
        "visible-outflow",
        "Q",
        "Damage that loses more than this many L/s is seen at once (default: 2.5).",
        Dimension.Flow
    );
    public static readonly Setting VisibleBreak = new(
        "visible-break",
        "D",
        "So is any flowing break in a pipe of this many mm or more (default: 150).",
        Dimension.Millimetres
    );
    public static readonly Setting VisibleLeak = new(
        "visible-leak",
        "D",
        "So is any flowing leak in a pipe of this many mm or more (default: 300).",
        Dimension.Millimetres
    );
    public static readonly Setting SearchHour = new(
        "search-hour",
        "H",
        "By this hour a search has found all other damage (default: 48).",
        Dimension.Hours
    );
    public static readonly Setting FacilityTimes = new(
        "facility-times",
        "FILE.csv",
        "How long pumps, tanks and reservoirs stay out: id, and mean_days and std_days or a Hazus damage_state."
    );
    public static readonly Setting PowerOutage = new(
        "power-outage",
        "T|MIN:MAX",
        "Hours for which pumps have no power, or a range to draw them from, as in 12h:3d."
    );
    public static readonly Setting Generators = new(
        "generators",
        "ID,...|FILE.csv",
        "The pumps that keep running in a power outage."
    )
    {
        Repeats = true,
    };
    public static readonly Setting Events = new(
        "events",
        "FILE.csv",
        "Replay these, and plan nothing: hour, action, id; realization, node, position."
    );
    public static readonly Setting Days = new(
        "days",
        "D",
        "How long to run (default: until all is repaired and service is back, for a year at most).",
        Dimension.Days
    );
    public static readonly Setting Step = new("step", "T", "The spacing of the curve (default: 1h).", Dimension.Hours);
    public static readonly Setting ClampCost = new("clamp-cost", "C", "The cost of clamping a leak.", Dimension.Plain);
    public static readonly Setting ReplacementCost = new(
        "replacement-cost",
        "C",
        "The cost of replacing a break.",
        Dimension.Plain
    );
    public static readonly Setting CrewHourCost = new(
        "crew-hour-cost",
        "C",
        "The cost of an hour of one crew's work or travel.",
        Dimension.Plain
    );
    public static readonly Setting WaterCost = new(
        "water-cost",
        "C",
        "The cost of a cubic metre of water lost.",
        Dimension.Plain
    );
    public static readonly Setting KeepEvents = new(
        "keep-events",
        null,
        "Also write every realization's events to events.csv."
    );

    public static readonly Setting[] OfCosts = [ClampCost, ReplacementCost, CrewHourCost, WaterCost];

    /// <summary>Those that a replay of events has no use for.</summary>
    public static readonly Setting[] OfPlanning =
    [
        ValveKeys.Valves,
        ValveTime,
        Policy,
        Order,
        RepairTimes,
        StartHour,
        VisibleOutflow,
        VisibleBreak,
        VisibleLeak,
        SearchHour,
        FacilityTimes,
        ShownKeys.Show,
    ];

    public static readonly Setting[] Own =
    [
        Crews,
        Policy,
        Order,
        ValveKeys.Valves,
        ValveKeys.ValveFailure,
        ValveKeys.ValveReach,
        ValveTime,
        RepairTimes,
        StartHour,
        VisibleOutflow,
        VisibleBreak,
        VisibleLeak,
        SearchHour,
        FacilityTimes,
        PowerOutage,
        Generators,
        Events,
        Days,
        Step,
        .. OfCosts,
        KeepEvents,
        ShownKeys.Show,
    ];

    /// <summary>Those that a restoration's summary may record. It follows every hour.</summary>
    public static readonly Setting[] Recorded =
    [
        .. Own,
        .. StudyKeys.Recorded.Except([StudyKeys.Hours, StudyKeys.ToleranceByArea]),
    ];

    public static readonly Setting[] OfRestore =
    [
        StudyKeys.Out,
        .. Recorded,
        .. StudyKeys.OfQuake.Except([StudyKeys.Out, ShownKeys.Show, .. StudyKeys.Recorded]),
    ];

    /// <summary>With no fires the fire pressure changes nothing, so it must not tell two studies apart.</summary>
    public static Setting[] RecordedOf(SettingValues given) =>
        given.Has(ServiceKeys.Fires) ? Recorded : [.. Recorded.Except([StudyKeys.FirePressure])];
}
