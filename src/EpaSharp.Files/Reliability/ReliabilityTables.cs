using EpaSharp.Files.Folders;
using EpaSharp.Studies.Reliability;

namespace EpaSharp.Files.Reliability;

internal static class ReliabilityTables
{
    public static readonly string[] FileNames = ["nodes.csv", "pipes.csv"];

    public static void Write(ResultFolder folder, ReliabilityResult result)
    {
        folder.WriteTable(
            "nodes.csv",
            [
                "id",
                "mean_pressure_m",
                "std_pressure_m",
                "beta",
                "reliability",
                "ci95_low",
                "ci95_high",
                "demand_l_s",
                "intact_pressure_m",
                "sample_reliability",
            ],
            result.Junctions,
            (row, junction) =>
                row.Text(junction.Id)
                    .Number(junction.MeanPressure)
                    .Number(junction.PressureDeviation)
                    .Number(junction.Beta)
                    .Estimate(junction.Reliability)
                    .Number(junction.DemandLitresPerSecond)
                    .Number(junction.IntactPressure)
                    .Number(junction.SampleReliability)
        );
        folder.WriteTable(
            "pipes.csv",
            [
                "id",
                "light_probability",
                "serious_probability",
                "mean_leak_share",
                "std_leak_share",
                "weakest_node_sensitivity_m",
            ],
            result.Pipes,
            (row, pipe) =>
                row.Text(pipe.Id)
                    .Number(pipe.LightProbability)
                    .Number(pipe.SeriousProbability)
                    .Number(pipe.MeanAreaShare)
                    .Number(pipe.AreaShareDeviation)
                    .Number(pipe.WeakestSensitivity)
        );
    }
}
