using System.Reflection;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using EpaSharp.Native.Exports;
using EpaSharp.Native.Projects;

namespace EpaSharp.NativeTests.Exports;

/// <summary>No compiler sees both the headers and the C# that they describe.</summary>
internal sealed class HeaderTests
{
    private static readonly Dictionary<string, Type> CTypes = new()
    {
        ["int"] = typeof(int),
        ["long"] = typeof(CLong),
        ["float"] = typeof(float),
        ["double"] = typeof(double),
        ["char"] = typeof(byte),
        ["EN_Project"] = typeof(nint),
    };

    [Test]
    public void HeadersDeclareExactlyTheExportsWithTheirTypes()
    {
        var declared = Regex
            .Matches(Header("epanet2_2.h") + Header("epanet2.h"), @"\bint (EN\w+)\(([^;]*)\);")
            .Select(match => Signature(match.Groups[1].Value, typeof(int), TypesOf(match.Groups[2].Value)));
        var exported =
            from type in typeof(Border).Assembly.GetTypes()
            from method in type.GetMethods(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)
            let symbol = method.GetCustomAttribute<UnmanagedCallersOnlyAttribute>()?.EntryPoint
            where symbol is not null
            select Signature(symbol, method.ReturnType, method.GetParameters().Select(each => each.ParameterType));
        Assert.That(exported, Is.EquivalentTo(declared));
        // The tests that go over every export take them from this list.
        Assert.That(exported.Select(signature => signature.Split('(')[0]), Is.EquivalentTo(Function.All.Keys));
    }

    /// <summary>The tests' own constants are those with which they call EPANET.</summary>
    [Test]
    public void ConstantsHaveEpanetsValues()
    {
        var declared = Regex
            .Matches(Header("epanet2_enums.h"), @"\bEN_(\w+)(?: =)? (\d+)\b(?!\.)")
            .Select(match => $"{match.Groups[1]} {match.Groups[2]}");
        var expected = typeof(EN)
            .GetFields()
            .Where(field => field.FieldType == typeof(int))
            .Select(field => $"{field.Name} {field.GetValue(null)}");
        Assert.That(expected, Is.Not.Empty.And.SubsetOf(declared));
    }

    [TestCase("EPASHARP_LAST_ERROR", LastError.Query)]
    [TestCase("EPASHARP_FAULT", LastError.Fault)]
    public void OurOwnCodesAreDeclared(string name, int code) =>
        Assert.That(Header("epanet2_enums.h"), Does.Match($@"#define {name} +{code}\b"));

    private static string Header(string name) =>
        File.ReadAllText(Path.Combine(Places.Root, "src", "EpaSharp.Native", "C", "include", name));

    private static string Signature(string symbol, Type result, IEnumerable<Type> parameters) =>
        $"{symbol}({string.Join(", ", parameters.Select(NameOf))}): {result.Name}";

    private static string NameOf(Type type) => (type.IsEnum ? type.GetEnumUnderlyingType() : type).Name;

    private static IEnumerable<Type> TypesOf(string parameters)
    {
        if (parameters == "void")
            return [];
        string withPlainCallbacks = Regex.Replace(parameters, @"void \(\*(\w+)\)\(.*\)", "void *$1");
        return withPlainCallbacks.Replace("const ", "").Split(',', StringSplitOptions.TrimEntries).Select(TypeOf);
    }

    private static Type TypeOf(string parameter)
    {
        if (parameter.StartsWith("void *", StringComparison.Ordinal))
            return typeof(nint);
        var type = CTypes[parameter.Split(' ')[0]];
        return parameter.Contains('*') ? type.MakePointerType() : type;
    }
}
