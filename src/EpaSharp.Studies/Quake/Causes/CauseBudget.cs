using EpaSharp.Model;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Studies.Quake;

/// <summary>
/// How much is solved again to explain a study. It follows from the model, the settings and the count of realizations, and
/// never from a clock, so that the same study gives the same tables anywhere.
/// </summary>
internal static class CauseBudget
{
    /// <summary>The part of the solves that goes to the reasons of nodes and areas, if the causes take the rest.</summary>
    public const double PartForReasons = 0.2;

    /// <summary>So many realizations give any share to ±0.02 or so, and more are solved only if asked for.</summary>
    public const int AmpleSample = 3000;

    /// <summary>So many scenarios of a job each get the work of a small study. More of them share that.</summary>
    private const double ScenariosInFull = 4;

    /// <summary>A large study spends this part of its own solves.</summary>
    private const double PartOfStudy = 0.1;

    /// <summary>A small study spends this much work, in links × steady states: a second or so on two cores.</summary>
    private const double LeastWork = 8e6;

    /// <summary>A model with more links gets that much less of the work of a small study.</summary>
    private const double LinksOfSmallModel = 1000;

    /// <summary>A small study spends no more than so many times its own solves, since its own error then outweighs the subsample's.</summary>
    private const double MaxTimesStudy = 3;

    /// <summary>What a steady state costs however small the model is, in links.</summary>
    private const int OverheadInLinks = 30;

    /// <summary>Under each treatment: how often a set of damage may be solved, through all the hours.</summary>
    public static double Solves(QuakeStudy study, int realizations, int scenarios)
    {
        double smallness = Math.Min(1, LinksOfSmallModel / study.Network.LinkCount);
        double work = LeastWork * smallness * Math.Min(1, ScenariosInFull / scenarios);
        double affordable = work / study.Settings.Treatments.Sum(treatment => WorkOfOneSolve(study, treatment));
        return Math.Clamp(affordable, PartOfStudy * realizations, MaxTimesStudy * realizations);
    }

    private static double WorkOfOneSolve(QuakeStudy study, Treatment treatment)
    {
        const double WorkOfStrike = 4;
        const double LinksPerRemoval = 2000;
        int links = study.Network.LinkCount + OverheadInLinks;
        double steps = study.Settings.Hours[^1] * TimeParameters.Hour / study.Network.Times.HydraulicStep;
        // These treatments solve each steady state many times over, and the more so the larger the model is.
        bool isRepeated = treatment is Treatment.Giraffe or Treatment.PartialFlow;
        double repeats = isRepeated ? 1.5 + links / LinksPerRemoval : 1;
        return links * (WorkOfStrike + steps) * repeats;
    }
}
