using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using static EpaSharp.NativeTests.Support.Parameter;

namespace EpaSharp.NativeTests.Support;

/// <summary>EPANET 2.3.5 as WebAssembly, in one node process that ends with the tests. Its longs and pointers have 32 bits.</summary>
/// <remarks>It has no single-project functions, so they are made here from the others.</remarks>
internal sealed class WebAssemblyEpanet : Library
{
    private static readonly string Packages = Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile),
        ".cache",
        "epasharp-reference"
    );

    private readonly Lock turn = new();
    private readonly Process node;
    private nint singleProject;

    public WebAssemblyEpanet()
    {
        if (!Directory.Exists(Path.Combine(Packages, "node_modules", "epanet-js")))
            Install();
        string bridge = Path.Combine(Places.Root, "tests", "EpaSharp.NativeTests", "Support", "epanet-bridge.cjs");
        node = Process.Start(
            new ProcessStartInfo(Places.OnPath("node"), [bridge, Packages])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        );
    }

    public override void RenewSingleProject()
    {
        if (singleProject != 0)
            Send(Function.All["EN_deleteproject"], [singleProject]);
        object[] handle = [(nint)0];
        Send(Function.All["EN_createproject"], handle);
        singleProject = (nint)handle[0];
    }

    public override int Invoke(Function function, object[] values) =>
        function.IsTwin ? InvokeTwin(function, values) : Send(function, values);

    /// <summary>The reference data's tools install it on first use.</summary>
    private static void Install()
    {
        using var run = Process.Start(Places.Shared("epanet/runepanet"), [Places.Town(), "/dev/null"]);
        run.WaitForExit();
        Assert.That(run.ExitCode, Is.Zero, "EPANET could not be installed.");
    }

    private static object AsFloats(Parameter kind, object value) =>
        (kind, value) switch
        {
            (Real or OutReal, double real) => (double)(float)real,
            (Reals or OutReals, double[] reals) => Array.ConvertAll(reals, real => (double)(float)real),
            _ => value,
        };

    /// <summary>The few checks that a twin makes before, or in place of, those of its EN_ function.</summary>
    private int? TwinsOwnCode(string name, object[] values) =>
        (name, values) switch
        {
            ("setpattern", [_, null, _]) => 206,
            ("setcurve", [_, null, _, _] or [_, _, null, _]) => 206,
            ("setcurve", [_, _, _, int and < 1]) => 202,
            ("getcurve", _) when Send(Function.All["EN_getcount"], [singleProject, EN.CURVECOUNT, 0]) != 0 => 206,
            _ => null,
        };

    private int InvokeTwin(Function twin, object[] values)
    {
        if (TwinsOwnCode(twin.Name, values) is { } refusal)
            return refusal;
        var function = Function.All[Function.SymbolOf(twin.Name, Style.Handle)];
        var rounded = twin.Parameters.Zip(values, (kind, value) => kind == OutReal ? 0.0 : AsFloats(kind, value));
        object[] passed = function.TakesHandle ? [singleProject, .. rounded] : [.. rounded];
        int code = Send(function, passed);
        twin.Parameters.Zip(passed[^values.Length..], AsFloats).ToArray().CopyTo(values, 0);
        return code;
    }

    private int Send(Function function, object[] values)
    {
        string[] arguments = [.. function.Parameters.Zip(values, Encode)];
        string line;
        lock (turn)
        {
            node.StandardInput.Write($"[{string.Join(',', [$"\"{function.Symbol}\"", .. arguments])}]\n");
            line = node.StandardOutput.ReadLine();
        }
        if (line is not ['[', ..])
            throw new InvalidOperationException($"EPANET crashed in {function.Symbol}: {line}");
        using var answer = JsonDocument.Parse(line);
        int block = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (arguments[i][0] == '"')
                block++;
            if (Function.IsOutput(function.Parameters[i]))
                values[i] = Decode(function.Parameters[i], answer.RootElement[block].GetBytesFromBase64());
        }
        return answer.RootElement[0].GetInt32();
    }

    private static string Encode(Parameter kind, object value) =>
        (kind, value) switch
        {
            (_, null) => "0",
            (Whole or Time or Real or Coordinate or Address, _) => Invariant($"{value}"),
            _ => $"\"{Convert.ToBase64String(Bytes(kind, value))}\"",
        };

    private static byte[] Bytes(Parameter kind, object value) =>
        value switch
        {
            string text when kind == OutText => Encoding.UTF8.GetBytes(text.PadRight(CallMemory.TextBytes, '\0')),
            string text => [.. Encoding.UTF8.GetBytes(text), 0],
            byte[] text => [.. text, 0],
            double[] reals => MemoryMarshal.AsBytes(reals.AsSpan()).ToArray(),
            double real => BitConverter.GetBytes(real),
            long time => BitConverter.GetBytes((int)time),
            nint handle => BitConverter.GetBytes((int)handle),
            _ => BitConverter.GetBytes((int)value),
        };

    private static object Decode(Parameter kind, byte[] bytes) =>
        kind switch
        {
            OutText => Encoding.UTF8.GetString(bytes, 0, Array.IndexOf(bytes, (byte)0)),
            OutReals => MemoryMarshal.Cast<byte, double>(bytes).ToArray(),
            OutReal or OutCoordinate => BitConverter.ToDouble(bytes),
            OutTime => (long)BitConverter.ToInt32(bytes),
            OutHandle => (nint)BitConverter.ToInt32(bytes),
            _ => (object)BitConverter.ToInt32(bytes),
        };
}
