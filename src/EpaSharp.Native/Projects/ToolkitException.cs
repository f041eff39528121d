using EpaSharp.Validation;

namespace EpaSharp.Native.Projects;

/// <summary>A call that is refused. The border turns it into its code.</summary>
/// <param name="code">EPANET's number for it.</param>
/// <param name="cause">What the number leaves unsaid, such as the element and the value at fault.</param>
internal sealed class ToolkitException(EpanetError code, string? cause = null) : Exception(cause)
{
    public EpanetError Code => code;

    public string? Cause { get; } = cause;
}
