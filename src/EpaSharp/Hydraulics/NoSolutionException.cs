namespace EpaSharp.Hydraulics;

/// <summary>A model is well formed, but its heads and flows cannot be found. The message names the node or link at fault.</summary>
public sealed class NoSolutionException : Exception
{
    internal NoSolutionException(string message)
        : base(message) { }
}
