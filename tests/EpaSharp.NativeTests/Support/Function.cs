using static EpaSharp.NativeTests.Support.Parameter;

namespace EpaSharp.NativeTests.Support;

/// <summary>One exported symbol.</summary>
/// <param name="Symbol">Such as EN_getcount or ENgetcount.</param>
/// <param name="Name">Such as getcount.</param>
/// <param name="IsTwin">Whether it works on the single project.</param>
/// <param name="Parameters">All of them, with the handle if it takes one.</param>
internal sealed record Function(string Symbol, string Name, bool IsTwin, Parameter[] Parameters)
{
    public static readonly IReadOnlyDictionary<string, Function> All = List().ToDictionary(each => each.Symbol);

    public bool TakesHandle => !IsTwin && !NeedsNoProject(Name);

    public static string SymbolOf(string name, Style style) =>
        (style, name) switch
        {
            (Style.Handle, _) => "EN_" + name,
            (_, "runproject") => "ENepanet",
            _ => "EN" + name,
        };

    public static bool IsInput(Parameter kind) =>
        kind is not (OutWhole or OutTime or OutReal or OutReals or OutCoordinate or OutText or OutHandle);

    public static bool IsOutput(Parameter kind) => kind == InOutWhole || !IsInput(kind);

    private static bool NeedsNoProject(string name) => name is "createproject" or "getversion" or "geterror";

    private static IEnumerable<Function> List()
    {
        foreach (var (name, parameters) in Functions.Parameters)
        {
            Parameter[] withHandle = NeedsNoProject(name) ? parameters : [Address, .. parameters];
            yield return new Function(SymbolOf(name, Style.Handle), name, IsTwin: false, withHandle);
            if (name is not ("createproject" or "deleteproject"))
                yield return new Function(SymbolOf(name, Style.Twin), name, IsTwin: true, parameters);
        }
    }
}
