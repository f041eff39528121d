namespace EpaSharp.NativeTests.Sequences;

/// <summary>A function's name without its prefix, and its inputs.</summary>
internal sealed record Call(string Name, params object[] Inputs)
{
    /// <summary>No function: stands for reading all of the model's data.</summary>
    public const string ReadAll = "(read all data)";

    /// <summary>No function: stands for saving our model, and opening that file in both libraries.</summary>
    public const string Reopen = "(save and reopen)";

    /// <summary>The first input, which most functions take an element's index in.</summary>
    public int Index => Whole(0);

    public int Whole(int input) => Convert.ToInt32(Inputs[input], CultureInfo.InvariantCulture);

    public double Real(int input) => Convert.ToDouble(Inputs[input], CultureInfo.InvariantCulture);

    public bool Is(params ReadOnlySpan<string> names) => names.Contains(Name);

    public bool SetsNode(params ReadOnlySpan<int> properties) => Is("setnodevalue") && properties.Contains(Whole(1));

    public bool SetsLink(params ReadOnlySpan<int> properties) => Is("setlinkvalue") && properties.Contains(Whole(1));

    public bool SetsOption(params ReadOnlySpan<int> options) => Is("setoption") && options.Contains(Whole(0));

    public bool SetsTime(params ReadOnlySpan<int> times) => Is("settimeparam") && times.Contains(Whole(0));

    public bool ReadsNodes(params ReadOnlySpan<int> properties) => Reads("getnodevalue", properties);

    public bool ReadsLinks(params ReadOnlySpan<int> properties) => Reads("getlinkvalue", properties);

    public override string ToString() => $"{Name}({string.Join(", ", Inputs.Select(Reply.Show))})";

    private bool Reads(string getter, ReadOnlySpan<int> properties) =>
        Name.StartsWith(getter, StringComparison.Ordinal) && properties.Contains(Whole(Inputs.Length - 1));
}
