using EpaSharp.Files.Earthquakes;
using EpaSharp.Text;

namespace EpaSharp.Files.Runs;

/// <summary>
/// A plan, taken as one kind of Monte Carlo study. With a <see cref="StoredRun"/> and an <see cref="IStudyReporter"/> of its own,
/// that kind gets scenarios, checkpoints, shards, merges and Slurm.
/// </summary>
internal abstract class StudyKind(StudyPlan plan)
{
    public StudyPlan Plan => plan;

    /// <summary>The command that runs it, as summaries and job scripts name it.</summary>
    public abstract string Command { get; }

    /// <summary>The results that it may write into the folder of one earthquake, or into that over all its scenarios.</summary>
    public abstract IEnumerable<string> FileNames(bool isOverScenarios);

    /// <summary>Reads and checks the inputs of a scenario, or of the plan's one earthquake.</summary>
    public StoredRun RunOf(NamedScenario? scenario)
    {
        if (scenario is null)
            return NewRun(plan.Input(), null);
        StudyInput? input = null;
        try
        {
            input = plan.Input(scenario);
            return NewRun(input, scenario);
        }
        // An error in reading that names its file needs no more.
        catch (InputException error) when (input is not null || error.Problems.All(problem => problem.File is null))
        {
            throw new InputException([
                scenario.Origin.Error($"the scenario \"{scenario.Name}\" cannot be run:"),
                .. error.Problems,
            ]);
        }
    }

    /// <summary>Each of the plan's earthquakes in turn. They are made as they are needed, because a city's take much memory.</summary>
    /// <param name="isWanted">Told a scenario's place in the plan.</param>
    public IEnumerable<StoredRun> Runs(Func<int, bool>? isWanted = null) =>
        plan.Scenarios.DefaultIfEmpty().Where((_, place) => isWanted is null || isWanted(place)).Select(RunOf);

    protected abstract StoredRun NewRun(StudyInput input, NamedScenario? scenario);
}
