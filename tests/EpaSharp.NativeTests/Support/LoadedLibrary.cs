using System.Collections.Concurrent;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;

namespace EpaSharp.NativeTests.Support;

/// <summary>A library in this process, called through C function pointers.</summary>
internal sealed class LoadedLibrary(Func<string, nint> find) : Library
{
    private static readonly ConcurrentDictionary<string, Func<nint, object[], int>> Callers = [];
    private readonly ConcurrentDictionary<string, nint> addresses = [];

    /// <summary>Our exports as the runtime compiles them, which needs no C toolchain.</summary>
    public static LoadedLibrary InProcess()
    {
        var methods = Assembly
            .Load("EpaSharp.Native")
            .GetTypes()
            .SelectMany(type => type.GetMethods(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
            .Where(method => EntryPoint(method) is not null)
            .ToDictionary(EntryPoint);
        return new LoadedLibrary(symbol =>
            methods.TryGetValue(symbol, out var method) ? method.MethodHandle.GetFunctionPointer() : 0
        );
    }

    public static LoadedLibrary FromFile(string path)
    {
        nint library = NativeLibrary.Load(path);
        return new LoadedLibrary(symbol => NativeLibrary.TryGetExport(library, symbol, out nint address) ? address : 0);
    }

    public bool Exports(string symbol) => addresses.GetOrAdd(symbol, find) != 0;

    /// <summary>For a test that casts it to a function pointer.</summary>
    public nint AddressOf(string symbol) =>
        Exports(symbol) ? addresses[symbol] : throw new EntryPointNotFoundException($"{symbol} is not exported.");

    /// <summary>Passes each argument as it is: an int, CLong, float, double or nint.</summary>
    public int CallRaw(string symbol, params object[] arguments)
    {
        Type[] types = [.. arguments.Select(argument => argument.GetType())];
        var caller = Callers.GetOrAdd(string.Join(' ', types.Select(type => type.Name)), _ => Caller(types));
        return caller(AddressOf(symbol), arguments);
    }

    public override int Invoke(Function function, object[] values)
    {
        using var memory = new CallMemory(function.IsTwin);
        object[] arguments = [.. function.Parameters.Zip(values, memory.Pass)];
        int code = CallRaw(function.Symbol, arguments);
        for (int i = 0; i < values.Length; i++)
        {
            if (Function.IsOutput(function.Parameters[i]))
                values[i] = memory.Read(function.Parameters[i], (nint)arguments[i], values[i]);
        }
        return code;
    }

    private static string EntryPoint(MethodInfo method) =>
        method.GetCustomAttribute<UnmanagedCallersOnlyAttribute>()?.EntryPoint;

    private static Func<nint, object[], int> Caller(Type[] types)
    {
        var method = new DynamicMethod("Call", typeof(int), [typeof(nint), typeof(object[])], typeof(Library).Module);
        var code = method.GetILGenerator();
        for (int i = 0; i < types.Length; i++)
        {
            code.Emit(OpCodes.Ldarg_1);
            code.Emit(OpCodes.Ldc_I4, i);
            code.Emit(OpCodes.Ldelem_Ref);
            code.Emit(OpCodes.Unbox_Any, types[i]);
        }
        code.Emit(OpCodes.Ldarg_0);
        code.EmitCalli(OpCodes.Calli, CallingConvention.Winapi, typeof(int), types);
        code.Emit(OpCodes.Ret);
        return method.CreateDelegate<Func<nint, object[], int>>();
    }
}
