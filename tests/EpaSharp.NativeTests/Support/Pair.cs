namespace EpaSharp.NativeTests.Support;

/// <summary>A project of ours and one of EPANET's. Each call is made on both, and fails the test unless they agree.</summary>
/// <example><c>using var both = new Pair(Places.Town()); both.Ok("setlinkvalue", 3, EN.DIAMETER, 200); both.CompareRun();</c></example>
internal sealed class Pair : IDisposable
{
    /// <param name="model">The path or text of a model to open, if any.</param>
    /// <param name="style">The family of functions to call.</param>
    public Pair(string model = null, Style style = Style.Handle)
    {
        var reference = Library.Epanet;
        Ours = Toolkit.Ours(model, style);
        try
        {
            Epanet = model is null ? new Toolkit(reference, style) : Toolkit.Epanet(model, style);
        }
        catch
        {
            Ours.Dispose();
            throw;
        }
    }

    public Toolkit Ours { get; }

    public Toolkit Epanet { get; }

    /// <summary>For <see cref="Call(string, object[])"/> and <see cref="Ok"/>.</summary>
    public Tolerance Tolerance { get; set; } = Tolerance.Data;

    /// <summary>For <see cref="CompareResults"/> and <see cref="CompareRun"/>.</summary>
    public Tolerance ResultsTolerance { get; set; } = Tolerance.Results;

    /// <summary>Compares the codes and outputs, and gives ours. See <see cref="Toolkit.Call"/>.</summary>
    public Reply Call(string name, params object[] inputs) => Call(Tolerance, name, inputs);

    public Reply Call(Tolerance tolerance, string name, params object[] inputs)
    {
        var actual = Ours.Call(name, inputs);
        var expected = Epanet.Call(name, inputs);
        if (!Agree(actual, expected, tolerance))
            Assert.Fail($"{name}{Reply.Show(inputs)}\n  ours:   {actual}\n  EPANET: {expected}");
        return actual;
    }

    /// <summary>A call that must also give no error. It may warn.</summary>
    public Reply Ok(string name, params object[] inputs)
    {
        var reply = Call(name, inputs);
        if (reply.IsError)
            Assert.Fail($"{name}{Reply.Show(inputs)} gave error {reply.Code} in both libraries.");
        return reply;
    }

    /// <summary>A call that both must refuse with this code.</summary>
    public void Refuses(int code, string name, params object[] inputs) =>
        Assert.That(Call(name, inputs).Code, Is.EqualTo(code), $"{name}{Reply.Show(inputs)}");

    public int Node(string id) => Ok("getnodeindex", id).Int;

    public int Link(string id) => Ok("getlinkindex", id).Int;

    /// <summary>Puts the same file in both folders, and gives its name.</summary>
    public string Write(string file, string text)
    {
        Ours.Write(file, text);
        Epanet.Write(file, text);
        return file;
    }

    /// <summary>Compares the present heads, pressures, demands, flows, statuses and settings.</summary>
    public void CompareResults()
    {
        foreach (int property in new[] { EN.HEAD, EN.PRESSURE, EN.DEMAND })
            Assert.That(Call(ResultsTolerance, "getnodevalues", property).Values, Is.Not.Empty);
        foreach (int property in new[] { EN.FLOW, EN.STATUS, EN.SETTING })
            Assert.That(Call(ResultsTolerance, "getlinkvalues", property).Values, Is.Not.Empty);
    }

    /// <summary>Steps through the hydraulics, comparing the results of every step, and gives the number of steps.</summary>
    public int CompareRun()
    {
        Ok("openH");
        Ok("initH", EN.NOSAVE);
        int steps = 0;
        do
        {
            Ok("runH");
            CompareResults();
            steps++;
        } while (Ok("nextH").Long > 0);
        Ok("closeH");
        return steps;
    }

    public void Dispose()
    {
        using (Epanet)
            Ours.Dispose();
    }

    /// <summary>After an error an output counts only where EPANET cleared it; elsewhere its twins pass on stale memory.</summary>
    public static bool Agree(Reply actual, Reply expected, Tolerance tolerance) =>
        actual.Code == expected.Code
        && actual
            .Outputs.Zip(expected.Outputs)
            .Where(pair => !expected.IsError || pair.Second is 0 or 0L or 0.0 or "")
            .All(pair => Agree(pair.First, pair.Second, tolerance));

    private static bool Agree(object actual, object expected, Tolerance tolerance) =>
        (actual, expected) switch
        {
            (double a, double e) => tolerance.Admits(a, e),
            (double[] a, double[] e) => a.Length == e.Length && a.Zip(e, tolerance.Admits).All(agrees => agrees),
            _ => Equals(actual, expected),
        };
}
