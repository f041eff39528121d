using EpaSharp.Hydraulics;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Restoration;
using EpaSharp.Studies.Serviceability;
using EpaSharp.Text;

namespace EpaSharp.Studies.Retrofit;

/// <summary>The one case of a study that candidates are judged under: a treatment at an hour, or one way of restoring service.</summary>
internal sealed class JudgedCase
{
    /// <summary>Solves times links, for a default ranking: work that takes about as long on any model.</summary>
    private const int DefaultWork = 5_000_000;

    /// <summary>A restoration takes about as long as this many solves.</summary>
    private const int SolvesPerRestoration = 60;

    /// <summary>Following the tanks for an hour takes about as long as this many solves.</summary>
    private const double SolvesPerHour = 1;

    private readonly QuakeSettings quake;
    private readonly RetrofitSettings settings;

    /// <exception cref="InputException">Nobody's service would count, or the restoration cannot be run.</exception>
    public JudgedCase(CompiledNetwork network, QuakeSettings quake, RetrofitSettings settings)
    {
        this.quake = quake;
        this.settings = settings;
        bool isRestored = settings.MeasureInUse == RetrofitMeasure.PersonDays;
        Hour = isRestored ? 0 : settings.Hour ?? quake.Hours.Min();
        double solves = isRestored ? SolvesPerRestoration : 1 + SolvesPerHour * Hour;
        Work = network.LinkCount * (settings.RanksByPairs ? solves : 1);
        var oneCase = quake with
        {
            Treatments = [quake.Treatments[0]],
            Hours = [Hour],
            Realizations = quake.Realizations ?? DefaultRealizations(isRestored),
            // Under a fixed count, sparing one pipe would move its damage to the others.
            Sampling = Sampling.Poisson,
        };
        var focus = settings.Focus;
        // As a critical junction, it has a share of service even with no demand.
        if (focus.Node is { } id && !isRestored)
            oneCase = oneCase with { Junctions = [.. quake.Junctions, new JunctionData(id) { CriticalName = id }] };
        Restoration = isRestored ? RestorationOf(network, oneCase) : null;
        Study = Restoration?.Quake ?? new QuakeStudy(network, oneCase);
        if (focus.Area is not null && !Study.Customers.Areas.Contains(focus.Area))
            throw new InputException($"no junction of {focus} has a demand.");
        if (isRestored && PersonDaysSolver.PeopleIn(Study, focus).Sum() == 0)
            throw new InputException(
                $"nobody lives in {focus}, so there are no person-days to count. Give `population`."
            );
    }

    /// <summary>After the earthquake; 0 for a restoration.</summary>
    public double Hour { get; }

    /// <summary>Of one realization, in solves times links. A ranking of single pipes from one run counts one solve at any hour.</summary>
    public double Work { get; }

    public QuakeStudy Study { get; }

    /// <summary>Null unless candidates are judged by person-days.</summary>
    public RestorationStudy? Restoration { get; }

    /// <summary>What of the study was set aside.</summary>
    public IEnumerable<string> Notes()
    {
        var given = settings.Restoration;
        if (
            Restoration is not null
            && given.Treatments.Count * given.Policies.Count * (given.Workforces?.Count ?? 1) > 1
        )
            yield return $"person-days are counted under one case alone: {Restoration.Cases[0].Name}.";
        bool isHourOpen = settings.Hour is null && quake.Hours.Length > 1;
        if (Restoration is null && (quake.Treatments.Length > 1 || isHourOpen))
        {
            string what = settings.RanksByPairs ? "candidates" : "pipes";
            yield return Invariant(
                $"{what} are judged under one case alone: {quake.Treatments[0].Name()} at {Hour} h."
            );
        }
        if (quake.Sampling != Sampling.Poisson)
            yield return "benefits need damage that is independent between pipes, so the sampling is poisson.";
        if (Restoration is not null && quake.Realizations is null && HasTolerance())
            yield return "a tolerance is one of the share served, and does not set the length of a study of person-days. Give `realizations`.";
    }

    private RestorationStudy RestorationOf(CompiledNetwork network, QuakeSettings oneCase)
    {
        var given = settings.Restoration;
        if (given.Events is not null)
            throw new InputException(
                "`events` fit one list of damage, and a retrofit changes the damage. Leave them out."
            );
        var first = given with
        {
            Treatments = [.. given.Treatments.Take(1)],
            Workforces = given.Workforces?.Take(1).ToArray(),
            Policies = [.. given.Policies.Take(1)],
            KeepsEvents = false,
            ShownRealization = null,
        };
        // An outage that stops every pump becomes a chance of 1 at each station, which a generator can then take away.
        bool isCertainOutage =
            given.PowerOutage is { MaxHours: > 0 } && oneCase.Facilities.All(row => row.PowerLossProbability is null);
        if (isCertainOutage && settings.WeighsFacilities)
            oneCase = oneCase with { Facilities = PowerSupply.WithChance(network.Model, oneCase.Facilities, 1) };
        return new RestorationStudy(network, oneCase with { IsToleranceByArea = false }, first);
    }

    private bool HasTolerance()
    {
        var defaults = new QuakeSettings();
        return settings.RunsToTolerance
            || quake.IsToleranceByArea
            || quake.Tolerance != defaults.Tolerance
            || quake.MaxRealizations != defaults.MaxRealizations;
    }

    /// <summary>
    /// Telling single pipes apart from one run takes many more realizations than the mean service does: 1,000 to 10,000, in whole
    /// thousands. Pairs of solves need fewer, from 200 in whole hundreds. Null where a tolerance, a damage list or a set of
    /// events decides their number.
    /// </summary>
    private int? DefaultRealizations(bool isRestored)
    {
        if (quake.Replay is not null || quake.Earthquake.Shaking?.Events is not null || (HasTolerance() && !isRestored))
            return null;
        double affordable = DefaultWork / Work;
        return settings.RanksByPairs
            ? (int)Math.Clamp(affordable / 100, 2, 100) * 100
            : (int)Math.Clamp(affordable / 1000, 1, 10) * 1000;
    }
}
