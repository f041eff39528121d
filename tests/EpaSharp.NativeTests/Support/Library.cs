namespace EpaSharp.NativeTests.Support;

/// <summary>Something that offers EPANET's C interface.</summary>
internal abstract class Library
{
    /// <summary>Names our published library, which then takes the place of the exports in this process.</summary>
    public const string OursVariable = "EPASHARP_LIBRARY";

    /// <summary>Names a native EPANET 2.3.5, which then takes the place of the one in WebAssembly.</summary>
    public const string EpanetVariable = "EPANET_LIB";

    private static readonly Lazy<LoadedLibrary> OurLibrary = new(() =>
        PathIn(OursVariable) is { } path ? LoadedLibrary.FromFile(path) : LoadedLibrary.InProcess()
    );

    private static readonly Lazy<Library> EpanetFromFile = new(() => new NativeEpanet(PathIn(EpanetVariable)));

    private static readonly Lazy<Library> EpanetInNode = new(() => new WebAssemblyEpanet());

    public static LoadedLibrary Ours => OurLibrary.Value;

    /// <summary>The reference. Without it the test is skipped, except in CI.</summary>
    public static Library Epanet
    {
        get
        {
            if (PathIn(EpanetVariable) is not null)
                return EpanetFromFile.Value;
            Places.Shared("epanet/runepanet");
            Places.OnPath("node");
            return EpanetInNode.Value;
        }
    }

    /// <summary>Held by the one test at a time that uses the single project.</summary>
    public SemaphoreSlim SingleProject { get; } = new(1);

    /// <summary>Makes a call with a value for each parameter: an input, or what an output holds at first.</summary>
    /// <remarks>The outputs are replaced by what the function left in them.</remarks>
    public abstract int Invoke(Function function, object[] values);

    /// <summary>EPANET's single project keeps its clocks and statistics when it is closed, which must not reach the next test.</summary>
    public virtual void RenewSingleProject() { }

    private static string PathIn(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } path
            ? Path.GetFullPath(path, Places.Root)
            : null;
}
