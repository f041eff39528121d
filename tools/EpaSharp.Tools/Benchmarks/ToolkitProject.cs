using System.Runtime.InteropServices;
using System.Text;
using EpaSharp.Text;

namespace EpaSharp.Tools.Benchmarks;

/// <summary>An open project in some libepanet2, with the calls that the benchmark times.</summary>
internal sealed unsafe class ToolkitProject : IDisposable
{
    private const int NodeCount = 0;
    private const int LinkCount = 2;
    private const int Diameter = 0;
    private const int Pressure = 11;
    private const int LastWarning = 6;

    private readonly nint library;
    private readonly nint handle;

    // These two are so short that the caller's own switch to native code would be a large part of their time.
    private readonly delegate* unmanaged[SuppressGCTransition]<nint, int, int, double, int> setLinkValue;
    private readonly delegate* unmanaged[SuppressGCTransition]<nint, int, int, double*, int> getNodeValue;

    private readonly delegate* unmanaged<nint, int, int> initHydraulics;
    private readonly delegate* unmanaged<nint, CLong*, int> runHydraulics;
    private readonly delegate* unmanaged<nint, int> solveHydraulics;

    public ToolkitProject(string libraryPath, string model, string report, string results)
    {
        library = NativeLibrary.Load(libraryPath);
        setLinkValue = (delegate* unmanaged[SuppressGCTransition]<nint, int, int, double, int>)Export(
            "EN_setlinkvalue"
        );
        getNodeValue = (delegate* unmanaged[SuppressGCTransition]<nint, int, int, double*, int>)Export(
            "EN_getnodevalue"
        );
        initHydraulics = (delegate* unmanaged<nint, int, int>)Export("EN_initH");
        runHydraulics = (delegate* unmanaged<nint, CLong*, int>)Export("EN_runH");
        solveHydraulics = (delegate* unmanaged<nint, int>)Export("EN_solveH");
        nint created;
        Check(((delegate* unmanaged<nint*, int>)Export("EN_createproject"))(&created));
        handle = created;
        var open = (delegate* unmanaged<nint, byte*, byte*, byte*, int>)Export("EN_open");
        fixed (byte* modelPath = CText(model))
        fixed (byte* reportPath = CText(report))
        fixed (byte* resultsPath = CText(results))
            Check(open(handle, modelPath, reportPath, resultsPath));
        Nodes = Count(NodeCount);
        Links = Count(LinkCount);
    }

    public int Nodes { get; }

    public int Links { get; }

    /// <summary>A function that takes the project alone.</summary>
    public void Call(string name) => Check(((delegate* unmanaged<nint, int>)Export(name))(handle));

    public double DiameterOf(int link)
    {
        double value;
        var get = (delegate* unmanaged<nint, int, int, double*, int>)Export("EN_getlinkvalue");
        Check(get(handle, link, Diameter, &value));
        return value;
    }

    public void SetDiameter(int link, double diameter) => Check(setLinkValue(handle, link, Diameter, diameter));

    public double PressureAt(int node)
    {
        double value;
        Check(getNodeValue(handle, node, Pressure, &value));
        return value;
    }

    public void SolveAll() => Check(solveHydraulics(handle));

    /// <summary>Time 0, from the last flows and with nothing saved. The solver must be open.</summary>
    public void SolveStart()
    {
        CLong time;
        Check(initHydraulics(handle, 0));
        Check(runHydraulics(handle, &time));
    }

    public void Dispose()
    {
        Call("EN_close");
        Call("EN_deleteproject");
    }

    private static byte[] CText(string text) => Encoding.UTF8.GetBytes(text + '\0');

    private static void Check(int code)
    {
        if (code is < 0 or > LastWarning)
            throw new InputException(Invariant($"a call of the toolkit gave the error {code}."));
    }

    private nint Export(string name) => NativeLibrary.GetExport(library, name);

    private int Count(int kind)
    {
        int count;
        Check(((delegate* unmanaged<nint, int, int*, int>)Export("EN_getcount"))(handle, kind, &count));
        return count;
    }
}
