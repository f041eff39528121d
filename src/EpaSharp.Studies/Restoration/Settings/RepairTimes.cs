using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Text;

namespace EpaSharp.Studies.Restoration;

/// <summary>A row of a table of repair times.</summary>
/// <param name="MaxDiameterMm">It holds for pipes up to this diameter. The widest row also holds beyond.</param>
/// <param name="ClampHours">For one crew.</param>
/// <param name="ReplaceHours">For one crew, once the pipe is isolated.</param>
public sealed record RepairTime(double MaxDiameterMm, double ClampHours, double ReplaceHours)
{
    internal Origin Origin { get; init; }
}

/// <summary>How long one crew takes over a repair, by the pipe's diameter.</summary>
public sealed class RepairTimes
{
    /// <summary>A 20 in pipe counts as wide, also where it is written as 500 mm.</summary>
    private const double HazusWideMm = 500;

    /// <summary>Hazus counts workers. Here a crew is four of them.</summary>
    private const double WorkersPerCrew = 4;

    /// <summary>Converting units leaves a diameter a little off its nominal size.</summary>
    internal const double DiameterRoundingMm = 1e-6;

    private readonly Func<RepairWork, double, double> hours;

    private RepairTimes(string description, Func<RepairWork, double, double> hours)
    {
        Description = description;
        this.hours = hours;
    }

    /// <summary>⌊0.223·D^0.577⌋ hours to clamp and ⌊0.156·D^0.719⌋ to replace, with D in mm, and at least one hour.</summary>
    public static RepairTimes BCity { get; } = new("B-City's", BCityHours);

    /// <summary>Hazus's repairs per worker and day, for a crew of four: 6 and 12 hours, or 15 and 30 from 20 in up.</summary>
    public static RepairTimes Hazus { get; } = new("Hazus's, for crews of four", HazusHours);

    internal string Description { get; }

    /// <summary>The user's own.</summary>
    /// <exception cref="InputException">There are no rows, or one has an impossible value.</exception>
    public static RepairTimes Table(IEnumerable<RepairTime> rows)
    {
        RepairTime[] sorted = [.. Argument.CopyOf(rows).OrderBy(row => row.MaxDiameterMm)];
        if (sorted.Length == 0)
            throw new InputException("the table of repair times has no rows.");
        static bool IsTime(double time) => time is > 0 and <= RestorationCheck.MaxHours;
        var impossible = sorted.Where(row =>
            !(row.MaxDiameterMm > 0 && IsTime(row.ClampHours) && IsTime(row.ReplaceHours))
        );
        var repeated = sorted.Where((row, place) => place > 0 && row.MaxDiameterMm == sorted[place - 1].MaxDiameterMm);
        InputException.ThrowIfAnyError([
            .. impossible.Select(row =>
                row.Origin.Error("a diameter and its times must be above 0, and the times at most a year.")
            ),
            .. repeated.Select(row =>
                row.Origin.Error(Invariant($"the diameter {row.MaxDiameterMm} mm is listed twice."))
            ),
        ]);
        return new RepairTimes("as listed", (work, diameterMm) =>
        {
            var row = Array.Find(sorted, row => diameterMm <= row.MaxDiameterMm + DiameterRoundingMm) ?? sorted[^1];
            return work == RepairWork.Clamp ? row.ClampHours : row.ReplaceHours;
        });
    }

    internal double HoursFor(RepairWork work, double diameterMm) => hours(work, diameterMm);

    /// <summary>The Battle of Post-Disaster Response and Restoration (Paez et al., 2020).</summary>
    private static double BCityHours(RepairWork work, double diameterMm)
    {
        double exact =
            work == RepairWork.Clamp ? 0.223 * Math.Pow(diameterMm, 0.577) : 0.156 * Math.Pow(diameterMm, 0.719);
        return Math.Max(1, Math.Floor(exact));
    }

    private static double HazusHours(RepairWork work, double diameterMm)
    {
        double leaksPerWorkerDay = diameterMm + DiameterRoundingMm >= HazusWideMm ? 0.4 : 1.0;
        double perWorkerDay = work == RepairWork.Clamp ? leaksPerWorkerDay : leaksPerWorkerDay / 2;
        return 24 / (WorkersPerCrew * perWorkerDay);
    }
}
