using EpaSharp.Files.Folders;
using EpaSharp.Studies.Ageing;
using EpaSharp.Studies.Hazard;

namespace EpaSharp.Files.Ageing;

internal static class AgeingTables
{
    public static readonly string[] FileNames =
    [
        "years.csv",
        "pressures.csv",
        "failure.csv",
        "convergence.csv",
        "nodes.csv",
        "pipes.csv",
        "profile.csv",
    ];

    public static string Fitting(Relief relief) =>
        relief switch
        {
            Relief.HighPoint => "air valve",
            Relief.LowPoint => "drain",
            _ => "",
        };

    public static void Write(ResultFolder folder, AgeingResult result)
    {
        WriteYears(folder, result);
        WritePressures(folder, result);
        WriteFailures(folder, result);
        WriteConvergence(folder, result);
        WriteNodes(folder, result);
        WritePipes(folder, result);
        WriteProfile(folder, result);
    }

    private static string NameOf(VelocityStatus status) =>
        status switch
        {
            VelocityStatus.TooFast => "too fast",
            VelocityStatus.TooSlow => "too slow",
            _ => "ok",
        };

    private static void WriteYears(ResultFolder folder, AgeingResult result) =>
        folder.WriteTable(
            "years.csv",
            [
                "year",
                "margin_m",
                "critical_node",
                "critical_pressure_m",
                "demand_l_s",
                "capacity_l_s",
                "deliverable_l_s",
                "critical_hour",
            ],
            result.Years,
            (row, year) =>
                row.Count(year.Year)
                    .Number(year.Margin)
                    .Text(year.CriticalJunction)
                    .Number(year.CriticalPressure)
                    .Number(result.PeakDemand)
                    .Number(year.Capacity)
                    .Number(year.Deliverable)
                    .Number(year.CriticalHour)
        );

    private static void WritePressures(ResultFolder folder, AgeingResult result) =>
        folder.WriteTable(
            "pressures.csv",
            ["year", "id", "pressure_m", "hour"],
            from year in result.Years
            from junction in result.Junctions
            select (year.Year, Junction: junction),
            (row, each) =>
                row.Count(each.Year)
                    .Text(each.Junction.Id)
                    .Number(each.Junction.Pressures[each.Year])
                    .Number(each.Junction.PressureHours[each.Year])
        );

    private static void WriteFailures(ResultFolder folder, AgeingResult result) =>
        folder.WriteTable(
            "failure.csv",
            [
                "year",
                "cov",
                "failure_probability",
                "ci95_low",
                "ci95_high",
                "failures",
                "samples",
                "first_order_probability",
                "correlation",
            ],
            from curve in result.FailureCurves
            from year in curve.Years
            select (Curve: curve, Point: year),
            (row, each) =>
                row.Count(each.Point.Year)
                    .Number(each.Curve.Cov)
                    .Estimate(each.Point.Probability)
                    .Count(each.Point.Failures)
                    .Count(each.Curve.Solved)
                    .Number(each.Point.FormProbability)
                    .Number(result.Settings.Correlation)
        );

    private static void WriteConvergence(ResultFolder folder, AgeingResult result) =>
        folder.WriteTable(
            "convergence.csv",
            ["cov", "year", "samples", "failure_probability", "ci95_low", "ci95_high"],
            from curve in result.FailureCurves
            from year in curve.Years
            from point in year.Convergence
            select (curve.Cov, year.Year, point.Samples, point.Probability),
            (row, each) => row.Number(each.Cov).Count(each.Year).Count(each.Samples).Estimate(each.Probability)
        );

    private static void WriteNodes(ResultFolder folder, AgeingResult result) =>
        folder.WriteTable(
            "nodes.csv",
            [
                "id",
                "static_pressure_m",
                "highest_pressure_m",
                "lowest_pressure_m",
                "pressure_class_bar",
                "needed_class_bar",
                "exceeds_class",
                "reaches_vacuum",
            ],
            result.Junctions,
            (row, junction) =>
                row.Text(junction.Id)
                    .Number(junction.StaticPressure)
                    .Number(junction.HighestPressure)
                    .Number(junction.LowestPressure)
                    .Number(junction.PressureClassBar)
                    .Number(junction.NeededClassBar)
                    .Flag(junction.ExceedsClass)
                    .Flag(junction.ReachesVacuum)
        );

    private static void WritePipes(ResultFolder folder, AgeingResult result) =>
        folder.WriteTable(
            "pipes.csv",
            [
                "id",
                "material",
                "min_velocity_m_s",
                "max_velocity_m_s",
                "velocity_status",
                "wave_speed_m_s",
                "surge_m",
                "pressure_class_bar",
                "needed_class_bar",
            ],
            result.Pipes,
            (row, pipe) =>
                row.Text(pipe.Id)
                    .Text(pipe.Material.Name())
                    .Number(pipe.Velocities.Min())
                    .Number(pipe.Velocities.Max())
                    .Text(NameOf(pipe.VelocityStatus))
                    .Number(pipe.WaveSpeed)
                    .Number(pipe.Surge)
                    .Number(pipe.PressureClassBar)
                    .Number(pipe.NeededClassBar)
        );

    private static void WriteProfile(ResultFolder folder, AgeingResult result) =>
        folder.WriteTable(
            "profile.csv",
            [
                "id",
                "chainage_m",
                "level_m",
                "first_head_m",
                "last_head_m",
                "highest_head_m",
                "lowest_head_m",
                "fitting",
            ],
            result.Profile,
            (row, point) =>
                row.Text(point.Id)
                    .Number(point.Chainage)
                    .Number(point.Level)
                    .Number(point.Heads[0])
                    .Number(point.Heads[^1])
                    .Number(point.HighestHead)
                    .Number(point.LowestHead)
                    .Text(Fitting(point.Relief))
        );
}
