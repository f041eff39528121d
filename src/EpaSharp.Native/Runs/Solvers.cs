using EpaSharp.Native.Projects;
using EpaSharp.Simulating;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Native.Runs;

/// <summary>Hands the model's changes to the engine, and says in EPANET's way why it refuses them.</summary>
internal static class Solvers
{
    /// <summary>Before a run, when anything may have changed.</summary>
    public static NetworkRun PrepareAnew(Project project)
    {
        try
        {
            return project.Session.PrepareAnew();
        }
        catch (InputException error)
        {
            throw Refusal(project, error);
        }
    }

    /// <summary>In the middle of a run, whose layout must stay.</summary>
    public static NetworkRun Prepare(Project project)
    {
        try
        {
            return project.Session.Prepare();
        }
        catch (InputException error)
        {
            throw Refusal(project, error);
        }
        catch (InvalidOperationException)
        {
            throw NewLayout(project);
        }
    }

    public static ToolkitException NewLayout(Project project) =>
        project.Report.Refusal(
            EpanetError.SolverIsOpen,
            "a node or link has become one of another kind. Initialize the run again."
        );

    /// <summary>Lists a model's mistakes in the report, and gives the exception, which names the first.</summary>
    public static ToolkitException Refusal(Project project, InputException error)
    {
        project.Report.WriteProblems(error.Problems);
        var code = CodeOf(error.Problems);
        project.Report.WriteError(code);
        return new ToolkitException(code, LastError.CauseIn(error.Problems));
    }

    /// <summary>EPANET looks for too few nodes, then for no source, then for bad values, and last for loose nodes.</summary>
    private static EpanetError CodeOf(ImmutableArray<Problem> problems)
    {
        var codes = problems.Select(problem => (EpanetError)problem.EpanetCode).ToList();
        if (codes.Contains(EpanetError.TooFewNodes))
            return EpanetError.TooFewNodes;
        if (codes.Contains(EpanetError.NoSource))
            return EpanetError.NoSource;
        return codes.TrueForAll(code => code is EpanetError.UnconnectedNode or EpanetError.NamedUnconnectedNode)
            ? EpanetError.UnconnectedNode
            : EpanetError.CannotSolveHydraulics;
    }
}
