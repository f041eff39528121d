namespace EpaSharp.NativeTests.Sequences;

/// <summary>The libraries answered a call differently.</summary>
internal sealed class DifferenceException(Call call, string how) : Exception($"{call}\n{how}")
{
    public Call Call => call;
}
