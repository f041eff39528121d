namespace EpaSharp.Text;

/// <summary>A model, table or setting cannot be used as it is.</summary>
public sealed class InputException : Exception
{
    internal InputException(IEnumerable<Problem> problems) => Problems = [.. problems];

    internal InputException(string message, string? file = null, int line = 0)
        : this([new Problem(message) { File = file, Line = line }]) { }

    /// <summary>Every mistake that was found.</summary>
    public ImmutableArray<Problem> Problems { get; }

    /// <inheritdoc/>
    public override string Message => string.Join('\n', Problems);

    internal static void ThrowIfAnyError(IEnumerable<Problem> problems)
    {
        var errors = problems.Where(problem => !problem.IsWarning).ToList();
        if (errors.Count > 0)
            throw new InputException(errors);
    }
}
