namespace EpaSharp.NativeTests.Sequences;

/// <summary>A sequence of calls that ends in a difference.</summary>
internal sealed record Finding(int Seed, string Model, List<Call> Calls, DifferenceException Difference)
{
    /// <summary>The seed, and as few of its calls as show the difference.</summary>
    public string Describe()
    {
        var calls = Shorten();
        return $"Seed {Seed}, {Path.GetRelativePath(Places.Root, Model)}:\n  {string.Join("\n  ", Grouped(calls))}\n"
            + (Replay(calls) ?? Difference).Message;
    }

    /// <summary>Calls without inputs share a line.</summary>
    private static string[] Grouped(List<Call> calls) =>
        string.Concat(calls.Select(call => call.Inputs is [] ? call.Name + " " : $"\n{call}\n"))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Drops ever smaller stretches of calls, for as long as the same function's answers differ.</summary>
    private List<Call> Shorten()
    {
        var calls = Calls;
        foreach (int length in new[] { 128, 64, 32, 16, 8, 4, 2, 1, 2, 1 })
        {
            for (int start = calls.Count - length; start >= 0; start -= length)
            {
                List<Call> fewer = [.. calls[..start], .. calls[(start + length)..]];
                if (Replay(fewer)?.Call.Name == Difference.Call.Name)
                    calls = fewer;
            }
        }
        return calls;
    }

    private DifferenceException Replay(List<Call> calls)
    {
        using var player = new Player(Model, new Tally());
        try
        {
            calls.ForEach(call => player.Play(call));
            return null;
        }
        catch (DifferenceException difference)
        {
            return difference;
        }
    }
}
