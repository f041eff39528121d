using System.Runtime.InteropServices;
using System.Text;
using static EpaSharp.NativeTests.Support.Parameter;

namespace EpaSharp.NativeTests.Support;

/// <summary>The C memory behind one call's pointers. Each block ends in a guard that shows a write past it.</summary>
internal sealed unsafe class CallMemory(bool usesFloats) : IDisposable
{
    public const int TextBytes = 1024;
    private const int GuardBytes = 16;
    private const byte Guard = 0xA5;
    private readonly List<(nint Start, int Length)> blocks = [];

    public object Pass(Parameter kind, object value) =>
        (kind, value) switch
        {
            (_, null) => (nint)0,
            (Time, long time) => new CLong((nint)time),
            (Real, double real) when usesFloats => (float)real,
            (Whole or Real or Coordinate or Address, _) => value,
            (InText or FileName, string text) => Block<byte>([.. Encoding.UTF8.GetBytes(text), 0]),
            (InText or FileName, byte[] bytes) => Block<byte>([.. bytes, 0]),
            (OutText, string text) => Block<byte>(Encoding.UTF8.GetBytes(text.PadRight(TextBytes, '\0'))),
            (Reals or OutReals, double[] reals) when usesFloats => Block<float>([.. reals.Select(x => (float)x)]),
            (_, double[] reals) => Block<double>(reals),
            (OutReal, double real) when usesFloats => Block([(float)real]),
            (_, double real) => Block([real]),
            (_, int whole) => Block([whole]),
            (_, long time) => Block([new CLong((nint)time)]),
            (_, nint handle) => Block([handle]),
            _ => throw new ArgumentException($"{Reply.Show(value)} is no {kind}."),
        };

    public object Read(Parameter kind, nint place, object before) =>
        kind switch
        {
            InOutWhole or OutWhole => (object)*(int*)place,
            OutTime => (long)((CLong*)place)->Value,
            OutReal when usesFloats => (double)*(float*)place,
            OutReal or OutCoordinate => *(double*)place,
            OutReals when usesFloats => Array.ConvertAll(Copy<float>(place, before), x => (double)x),
            OutReals => Copy<double>(place, before),
            OutText => Marshal.PtrToStringUTF8(place),
            _ => *(nint*)place,
        };

    public void Dispose()
    {
        bool isOverrun = false;
        foreach (var (start, length) in blocks)
        {
            isOverrun |= new Span<byte>((byte*)start + length, GuardBytes).ContainsAnyExcept(Guard);
            NativeMemory.Free((void*)start);
        }
        if (isOverrun)
            Assert.Fail("The call wrote past a buffer.");
    }

    private static T[] Copy<T>(nint place, object before)
        where T : unmanaged => new Span<T>((T*)place, ((Array)before).Length).ToArray();

    private nint Block<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var bytes = MemoryMarshal.AsBytes(values);
        byte* start = (byte*)NativeMemory.Alloc((nuint)(bytes.Length + GuardBytes));
        var block = new Span<byte>(start, bytes.Length + GuardBytes);
        block.Fill(Guard);
        bytes.CopyTo(block);
        blocks.Add(((nint)start, bytes.Length));
        return (nint)start;
    }
}
