using EpaSharp.Model;
using EpaSharp.Text;

namespace EpaSharp.Files.Checking;

/// <summary>What is wrong with a model or a study, and what is legal but probably not meant.</summary>
public sealed class CheckResult
{
    internal CheckResult(Network? network, Problem[] problems)
    {
        Errors = [.. problems.Where(problem => !problem.IsWarning)];
        Warnings = [.. problems.Where(problem => problem.IsWarning)];
        Network = Errors.IsEmpty ? network : null;
    }

    /// <summary>Its mistakes, in the order of the file.</summary>
    public ImmutableArray<Problem> Errors { get; }

    /// <summary>What does not stop it from running.</summary>
    public ImmutableArray<Problem> Warnings { get; }

    /// <summary>The model; null if there are errors.</summary>
    public Network? Network { get; }
}
