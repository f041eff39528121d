using EpaSharp.Studies.Quake;

namespace EpaSharp.Studies.Restoration;

/// <summary>A realization that has been followed to its end.</summary>
internal sealed record RestorationOutcome(
    Customers Customers,
    RepairCosts? Costs,
    ServiceCourse Course,
    NetworkRepairs Repairs,
    long CrewSeconds
);

/// <summary>A number, never negative, that is found for every realization. To add one, add it last to <see cref="All"/>.</summary>
/// <param name="Column">Its name in tables and checkpoints, with its unit.</param>
/// <param name="Read">Finds it.</param>
internal sealed record RestorationMeasure(string Column, Func<RestorationOutcome, double> Read)
{
    public static readonly RestorationMeasure ResilienceLoss = new("resilience_loss_h", outcome =>
        Seconds.ToHours(Math.Max(0, outcome.Course.SecondsLost))
    );
    public static readonly RestorationMeasure IntactLoss = new("intact_resilience_loss_h", outcome =>
        Seconds.ToHours(Math.Max(0, outcome.Course.IntactSecondsLost))
    );
    public static readonly RestorationMeasure WaterLost = new("water_lost_m3", outcome =>
        outcome.Course.LitresLost / 1000
    );
    public static readonly RestorationMeasure HoursTo50 = HoursToLevel(0);
    public static readonly RestorationMeasure HoursTo90 = HoursToLevel(1);
    public static readonly RestorationMeasure HoursTo95 = HoursToLevel(2);
    public static readonly RestorationMeasure HoursToLastRepair = new("hours_to_last_repair", ReadLastRepair);
    public static readonly RestorationMeasure PersonDays = new("person_days_without_water", ReadPersonDays);
    public static readonly RestorationMeasure Clamps = new("clamps", outcome => outcome.Repairs.Clamps);
    public static readonly RestorationMeasure Replacements = new("replacements", outcome =>
        outcome.Repairs.Replacements
    );
    public static readonly RestorationMeasure CrewHours = new("crew_hours", outcome =>
        Seconds.ToHours(outcome.CrewSeconds)
    );
    public static readonly RestorationMeasure Cost = new("cost", ReadCost);
    public static readonly RestorationMeasure Unrepaired = new("unrepaired", outcome =>
        NetworkRepairs.ByRepair(outcome.Repairs.Remaining).Count()
    );
    public static readonly RestorationMeasure EndHour = new("end_hour", outcome =>
        Seconds.ToHours(outcome.Course.Time)
    );
    public static readonly RestorationMeasure FinalIndex = new("final_si", outcome => outcome.Course.Index);
    public static readonly RestorationMeasure FinalIntactIndex = new("final_intact_si", outcome =>
        outcome.Course.IntactIndex
    );

    public static readonly ImmutableArray<RestorationMeasure> All =
    [
        ResilienceLoss,
        IntactLoss,
        WaterLost,
        HoursTo50,
        HoursTo90,
        HoursTo95,
        HoursToLastRepair,
        PersonDays,
        Clamps,
        Replacements,
        CrewHours,
        Cost,
        Unrepaired,
        EndHour,
        FinalIndex,
        FinalIntactIndex,
    ];

    private static RestorationMeasure HoursToLevel(int level) =>
        new(Invariant($"hours_to_{100 * ServiceCourse.Levels[level]:0}"), outcome =>
            Seconds.ToHours(outcome.Course.TimeToLevel(level))
        );

    /// <summary>Where damage is left, the end of the run, which the last repair cannot come before.</summary>
    private static double ReadLastRepair(RestorationOutcome outcome) =>
        Seconds.ToHours(outcome.Repairs.Remaining.Count > 0 ? outcome.Course.Time : outcome.Repairs.LastRepairTime);

    private static double ReadPersonDays(RestorationOutcome outcome)
    {
        double personSeconds = 0;
        for (int i = 0; i < outcome.Customers.Population.Length; i++)
            personSeconds += outcome.Customers.Population[i] * outcome.Course.SecondsWithoutWater[i];
        return Seconds.ToHours(personSeconds) / 24;
    }

    private static double ReadCost(RestorationOutcome outcome)
    {
        if (outcome.Costs is not { } costs)
            return 0;
        double ofRepairs = costs.Clamp * outcome.Repairs.Clamps + costs.Replacement * outcome.Repairs.Replacements;
        return ofRepairs
            + costs.CrewHour * CrewHours.Read(outcome)
            + costs.WaterPerCubicMetre * WaterLost.Read(outcome);
    }
}
