using EpaSharp.Model;

namespace EpaSharp.Studies.Restoration;

/// <summary>
/// Says when a realization of no set length is over. Once the work is done, tanks may still be too low for the next peak, so
/// a network with tanks must give its intact service for a whole day.
/// </summary>
/// <param name="needsFullDay">Whether there are tanks, or fires that burn on through the peaks.</param>
/// <param name="hasFires">If so, a network that is whole at the strike may still fall short later.</param>
internal sealed class RecoveryWatch(bool needsFullDay, bool hasFires)
{
    /// <summary>Service is back when its index is within this of the intact one.</summary>
    public const double Tolerance = 0.001;

    /// <summary>A network that is not back after so many such days is given up on, and reported.</summary>
    private const int MaxDays = 30;

    private (long Time, double SecondsShort)? dayStart;
    private int days;

    public static bool IsBack(ServiceCourse course) => course.Index >= course.IntactIndex - Tolerance;

    /// <summary>To be asked at each point of the curve once nothing more will be done.</summary>
    /// <param name="course">So far.</param>
    /// <param name="isAllRepaired">If not, service will never be back, and one more day is followed.</param>
    public bool IsOver(ServiceCourse course, bool isAllRepaired)
    {
        bool wasNeverDamaged = course.Time == 0 && !hasFires;
        if (isAllRepaired && IsBack(course) && (!needsFullDay || wasNeverDamaged))
            return true;
        double secondsShort = course.SecondsLost - course.IntactSecondsLost;
        dayStart ??= (course.Time, secondsShort);
        long length = course.Time - dayStart.Value.Time;
        if (length < TimeParameters.Day)
            return false;
        bool wasFullDay = secondsShort - dayStart.Value.SecondsShort <= Tolerance * length;
        dayStart = (course.Time, secondsShort);
        days++;
        return !isAllRepaired || (wasFullDay && IsBack(course)) || days >= MaxDays;
    }
}
