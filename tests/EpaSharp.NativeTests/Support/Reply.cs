namespace EpaSharp.NativeTests.Support;

/// <summary>What a call gave: its code, and its outputs in the order of its parameters.</summary>
/// <param name="Code">0, a warning up to 100, or an error.</param>
/// <param name="Outputs">Each an int, long, double, string, double[] or nint.</param>
internal sealed record Reply(int Code, object[] Outputs)
{
    /// <summary>What a numeric output holds before the call.</summary>
    public const int Untouched = -7777;

    /// <summary>What a text output holds before the call.</summary>
    public const string UntouchedText = "(untouched)";

    public bool IsError => Code > 100;

    /// <summary>The first output, of a call that must not have failed.</summary>
    public int Int => Convert.ToInt32(First, CultureInfo.InvariantCulture);

    public long Long => Convert.ToInt64(First, CultureInfo.InvariantCulture);

    public double Value => Convert.ToDouble(First, CultureInfo.InvariantCulture);

    public string Text => (string)First;

    public double[] Values => (double[])First;

    public object this[int output] => Outputs[output];

    private object First => IsError ? throw new AssertionException($"The call gave error {Code}.") : Outputs[0];

    public static string Show(object value) =>
        value switch
        {
            null => "null",
            string text => $"\"{text.ReplaceLineEndings("\\n")}\"",
            Array values => $"[{string.Join(", ", values.Cast<object>().Select(Show))}]",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    public override string ToString() => $"code {Code} {Show(Outputs)}";
}
