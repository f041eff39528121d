using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;
using EpaSharp.Model;
using EpaSharp.Results;
using EpaSharp.Simulating;
using EpaSharp.Validation;

namespace EpaSharp.Native.Projects;

/// <summary>What one handle stands for: a session, its files, and how far its analyses have got. The toolkit counts elements from 1.</summary>
internal sealed class Project
{
    private Session? session;

    /// <summary>The session's, kept at hand for the calls that come by the million.</summary>
    private NetworkEditor? editor;

    public bool IsOpen => session is not null;

    public Session Session
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => session ?? Refuse<Session>(EpanetError.NoNetwork);
    }

    public NetworkEditor Editor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => editor ?? FetchEditor();
    }

    /// <summary>That of the model's file, so that a caller's bytes are the file's bytes.</summary>
    public Encoding Encoding => session?.Editor.Encoding ?? AnyBytesEncoding.Instance;

    public ProjectReport Report { get; } = new();

    /// <summary>The model's file. Null for a network that is built call by call.</summary>
    public string? InputPath { get; set; }

    /// <summary>The binary results that the caller asked for. Null if they need only a scratch file.</summary>
    public string? ResultsPath { get; set; }

    public bool IsHydraulicsOpen { get; set; }

    public bool IsQualityOpen { get; set; }

    public HydraulicAnalysis Hydraulics { get; private set; } = new();

    public QualityAnalysis Quality { get; private set; } = new();

    public StoredHydraulics Stored { get; } = new();

    public void Open(Network network)
    {
        Close();
        var scope = new RunScope { HasQuality = false, CreateLog = run => new StatusLog(Report.Pages, run) };
        session = new Session(network, scope);
    }

    /// <summary>Puts a changed copy in the model's place.</summary>
    public void Replace(Network network)
    {
        Session.Network = network;
        editor = null;
    }

    /// <summary>Lets go of the model, its runs and their files.</summary>
    public void Close()
    {
        session = null;
        editor = null;
        IsHydraulicsOpen = false;
        IsQualityOpen = false;
        Stored.Dispose();
        Quality.Results?.Dispose();
        Hydraulics = new HydraulicAnalysis();
        Quality = new QualityAnalysis();
    }

    public void RequireOpen()
    {
        if (!IsOpen)
            throw new ToolkitException(EpanetError.NoNetwork);
    }

    /// <summary>Refuses an output that is the model's file, under any of its names.</summary>
    public void RequireNotInput(string output)
    {
        if (InputPath is not null && OutputPaths.MayBeOneFile(InputPath, output))
            throw new ToolkitException(EpanetError.SameFileNames, $"{output} is the model, and would be overwritten.");
    }

    /// <summary>For a model in UTF-8 that is given text which is not, so that the caller gets the same bytes back.</summary>
    public void KeepAnyBytes() => session?.Editor.Encoding = AnyBytesEncoding.Instance;

    /// <summary>Calls the caller's function. If that closes the project, the work that called it cannot go on.</summary>
    public void CallBack(Action function)
    {
        var before = session;
        function();
        if (session != before)
            throw new ToolkitException(EpanetError.NoNetwork, "a callback closed the project during this call.");
    }

    /// <summary>For a call that changes the network's structure.</summary>
    public void RequireClosedSolvers()
    {
        if (IsHydraulicsOpen || IsQualityOpen)
            throw new ToolkitException(EpanetError.SolverIsOpen);
    }

    /// <summary>From the toolkit's index to a position in the editor's list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NodePosition(int index) => Position(index, Editor.Nodes.Count, EpanetError.UndefinedNode);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LinkPosition(int index) => Position(index, Editor.Links.Count, EpanetError.UndefinedLink);

    public int PatternPosition(int index) => Position(index, Editor.Patterns.Count, EpanetError.UndefinedPattern);

    public int CurvePosition(int index) => Position(index, Editor.Curves.Count, EpanetError.UndefinedCurve);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Position(int index, int count, EpanetError ifOutside) =>
        (uint)(index - 1) < (uint)count ? index - 1 : Refuse<int>(ifOutside);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private NetworkEditor FetchEditor()
    {
        editor = Session.Editor;
        return editor;
    }

    /// <summary>A throw of its own keeps the checks above small enough to cost nothing.</summary>
    [DoesNotReturn]
    private static T Refuse<T>(EpanetError code) => throw new ToolkitException(code);
}
