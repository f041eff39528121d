using static EpaSharp.NativeTests.Support.Parameter;

namespace EpaSharp.NativeTests.Support;

/// <summary>One project of one library, with a scratch folder of its own.</summary>
/// <example><c>ours.Call("getnodevalue", 2, EN.PRESSURE).Value</c></example>
internal sealed class Toolkit : IDisposable
{
    public const string ModelFile = "model.inp";
    public const string ReportFile = "model.rpt";
    public const string ResultsFile = "model.out";

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(3);
    private readonly Library library;
    private readonly Style style;
    private bool holdsSingleProject;
    private bool isDeleted;

    /// <summary>EPANET frees its memory again at a second close, and so aborts the process.</summary>
    private bool isSingleOpen;

    public Toolkit(Library library, Style style = Style.Handle)
    {
        this.library = library;
        this.style = style;
        Handle = (nint)Ok("EN_createproject")[0];
    }

    public nint Handle { get; }

    public string Folder { get; } = Directory.CreateTempSubdirectory("epasharp-toolkit-").FullName;

    /// <summary>A project of ours, with the model open if one is given.</summary>
    public static Toolkit Ours(string model = null, Style style = Style.Handle) => Start(Library.Ours, model, style);

    public static Toolkit Epanet(string model = null, Style style = Style.Handle) =>
        Start(Library.Epanet, model, style);

    /// <summary>Calls a function with its inputs. The handle and the outputs are supplied.</summary>
    /// <param name="name">A symbol, or a name such as getcount, which gets the prefix of this project's style.</param>
    /// <param name="inputs">Numbers, enums, strings (or their bytes), arrays and nulls. A relative file name is in <see cref="Folder"/>.</param>
    public Reply Call(string name, params object[] inputs)
    {
        var function = Find(name);
        var given = new Queue<object>(function.TakesHandle ? [Handle, .. inputs ?? [null]] : inputs ?? [null]);
        if (given.Count != function.Parameters.Count(Function.IsInput))
            throw new ArgumentException($"{function.Symbol} takes {string.Join(", ", function.Parameters)}.");
        object[] values =
        [
            .. function.Parameters.Select(kind =>
                Function.IsInput(kind) ? Input(kind, given.Dequeue()) : Blank(kind, function, inputs)
            ),
        ];
        int code = library.Invoke(function, values);
        isDeleted |= function.Name == "deleteproject";
        if (function is { IsTwin: true, Name: "open" or "openX" or "init" or "close" or "runproject" })
            isSingleOpen = function.Name is not ("close" or "runproject");
        return new Reply(code, [.. values.Where((_, i) => Function.IsOutput(function.Parameters[i]))]);
    }

    /// <summary>A call that must give no error. It may warn.</summary>
    public Reply Ok(string name, params object[] inputs)
    {
        var reply = Call(name, inputs);
        if (reply.IsError)
            Assert.Fail($"{name}{Reply.Show(inputs)} gave error {reply.Code}.");
        return reply;
    }

    /// <summary>Calls with every argument after the handle as it is: an int, CLong, float, double or nint.</summary>
    public int CallRaw(string name, params object[] arguments)
    {
        var function = Find(name);
        return ((LoadedLibrary)library).CallRaw(
            function.Symbol,
            function.TakesHandle ? [Handle, .. arguments] : arguments
        );
    }

    /// <param name="model">A model's path, or its text.</param>
    public Reply Open(string model)
    {
        bool isText = model.Contains('\n');
        return Call("open", isText ? Write(ModelFile, model) : model, ReportFile, ResultsFile);
    }

    public int Node(string id) => Ok("getnodeindex", id).Int;

    public int Link(string id) => Ok("getlinkindex", id).Int;

    public string PathOf(string file) => Path.Combine(Folder, file);

    public string Read(string file) => File.ReadAllText(PathOf(file));

    public string Write(string file, string text)
    {
        File.WriteAllText(PathOf(file), text);
        return PathOf(file);
    }

    public void Dispose()
    {
        try
        {
            if (isSingleOpen)
                Call("ENclose");
            if (!isDeleted)
                Call("EN_deleteproject");
        }
        finally
        {
            if (holdsSingleProject)
                library.SingleProject.Release();
            holdsSingleProject = false;
            Directory.Delete(Folder, recursive: true);
        }
    }

    private static Toolkit Start(Library library, string model, Style style)
    {
        var toolkit = new Toolkit(library, style);
        try
        {
            if (model is not null && toolkit.Open(model) is { IsError: true } refusal)
                Assert.Fail($"Opening the model gave error {refusal.Code}.");
            return toolkit;
        }
        catch
        {
            toolkit.Dispose();
            throw;
        }
    }

    private Function Find(string name)
    {
        string symbol = name.StartsWith("EN", StringComparison.Ordinal) ? name : Function.SymbolOf(name, style);
        var function = Function.All[symbol];
        if (function.IsTwin && !holdsSingleProject)
        {
            if (!library.SingleProject.Wait(LongestWait))
                Assert.Fail("The single project is still in use. Was an earlier user disposed of?");
            holdsSingleProject = true;
            library.RenewSingleProject();
        }
        return function;
    }

    private object Input(Parameter kind, object value) =>
        (kind, value) switch
        {
            (Address, null or 0) => (nint)0,
            (Whole or InOutWhole, _) => Convert.ToInt32(value, CultureInfo.InvariantCulture),
            (Time, _) => Convert.ToInt64(value, CultureInfo.InvariantCulture),
            (Real or Coordinate, _) => Convert.ToDouble(value, CultureInfo.InvariantCulture),
            (Reals or Coordinates, Array values) => values.Cast<object>().Select(Convert.ToDouble).ToArray(),
            (FileName, string { Length: > 0 } file) => PathOf(file),
            _ => value,
        };

    private object Blank(Parameter kind, Function function, object[] inputs) =>
        kind switch
        {
            OutWhole => (object)Reply.Untouched,
            OutTime => (long)Reply.Untouched,
            OutReal or OutCoordinate => (double)Reply.Untouched,
            OutReals => Enumerable.Repeat<double>(Reply.Untouched, Length(function, inputs)).ToArray(),
            OutText => Reply.UntouchedText,
            _ => (nint)0,
        };

    /// <summary>How many values a function puts in an array.</summary>
    private int Length(Function function, object[] inputs)
    {
        var family = function.IsTwin ? Style.Twin : Style.Handle;
        var count = function.Name switch
        {
            "getnodevalues" => Call(Function.SymbolOf("getcount", family), EN.NODECOUNT),
            "getlinkvalues" => Call(Function.SymbolOf("getcount", family), EN.LINKCOUNT),
            _ => Call(Function.SymbolOf("getcurvelen", family), inputs[0]),
        };
        return count.IsError ? 0 : count.Int;
    }
}
