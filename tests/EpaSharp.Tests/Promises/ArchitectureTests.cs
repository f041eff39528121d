using System.Text.RegularExpressions;
using Mono.Cecil;

namespace EpaSharp.Tests.Promises;

internal sealed class ArchitectureTests
{
    /// <summary>The order of docs/development.md: a folder may use only those before it.</summary>
    [TestCase("EpaSharp", "Text Sparse Model Validation Inp Hydraulics Quality Simulating Results")]
    [TestCase(
        "EpaSharp.Studies",
        "MonteCarlo Geography Hazard Damage Serviceability Quake Risk Segments Restoration Reliability Retrofit Ageing Survey Design"
    )]
    [TestCase(
        "EpaSharp.Files",
        "Layers Definitions Tables Folders Rasters Maps Pages Earthquakes Models Segments Runs Quake Restoration Merging Reliability Retrofit Checking Ageing Survey Design"
    )]
    [TestCase("EpaSharp.Cli", "Terminal Parsing Commands")]
    [TestCase("EpaSharp.Native", "C Projects Runs Elements Operation Settings Files Exports")]
    public void DependenciesPointOneWay(string project, string order)
    {
        string[] folders = order.Split(' ');
        string root = Path.Combine(Places.Root, "src", project);
        Assert.That(
            Directory.GetDirectories(root).Select(Path.GetFileName).Except(["bin", "obj"]),
            Is.EquivalentTo(folders)
        );

        // A type's folder is known by its namespace, so the two must agree.
        foreach (string folder in folders)
        {
            foreach (string file in Directory.GetFiles(Path.Combine(root, folder), "*.cs", SearchOption.AllDirectories))
            {
                string text = File.ReadAllText(file);
                Assert.That(text, Does.Match($@"(?m)^namespace {Regex.Escape(project)}\.{folder}\b"), file);

                // The compiler copies a constant and leaves no trace of its type, so the text is searched too.
                var named = folders
                    .SkipWhile(other => other != folder)
                    .Skip(1)
                    .Where(later => Regex.IsMatch(text, $@"\b{Regex.Escape(project)}\.{later}\b"));
                Assert.That(named, Is.Empty, file);
            }
        }
        Assert.That(UsesOfLaterFolders(project, folders), Is.Empty);
        Assert.That(
            UsesOfLaterFolders(project, [.. folders.Reverse()]),
            Is.Not.Empty,
            "the check must be able to fail"
        );
    }

    [TestCase("EpaSharp", "")]
    [TestCase("EpaSharp.Studies", "EpaSharp")]
    [TestCase("EpaSharp.Files", "EpaSharp EpaSharp.Studies")]
    public void LibraryUsesOnlyThoseBelowItAndHidesItsInternalsFromTheCommandLine(string project, string below)
    {
        using var module = Compiled(project);
        var ours = module.AssemblyReferences.Select(used => used.Name).Where(IsOurs);
        Assert.That(ours, Is.EquivalentTo(below.Split(' ', StringSplitOptions.RemoveEmptyEntries)));
        var friends = module
            .Assembly.CustomAttributes.Where(attribute => attribute.AttributeType.Name == "InternalsVisibleToAttribute")
            .Select(attribute => (string)attribute.ConstructorArguments[0].Value);
        Assert.That(friends, Does.Contain("EpaSharp.Tests"));
        Assert.That(friends, Has.None.EqualTo("EpaSharp.Cli").And.None.EqualTo("EpaSharp.LibraryTests"));
    }

    [Test]
    public void EngineUsesNoThirdPartyPackage()
    {
        using var module = Compiled("EpaSharp");
        Assert.That(module.AssemblyReferences.Select(used => used.Name), Is.Not.Empty.And.All.StartsWith("System"));
    }

    /// <summary>It reaches the hydraulics through a session, so that there is no second engine.</summary>
    [Test]
    public void NativeLibraryOnlyTranslates()
    {
        using var module = Compiled("EpaSharp.Native");
        var others = module.AssemblyReferences.Where(used => !used.Name.StartsWith("System", StringComparison.Ordinal));
        Assert.That(others.Select(used => used.Name), Is.EqualTo(["EpaSharp"]));

        // A file is named after its type.
        string engine = Path.Combine(Places.Root, "src", "EpaSharp");
        var solver = ((string[])["Sparse", "Hydraulics/Solver", "Hydraulics/Laws", "Hydraulics/Statuses"])
            .SelectMany(folder => Directory.GetFiles(Path.Combine(engine, folder), "*.cs", SearchOption.AllDirectories))
            .Select(Path.GetFileNameWithoutExtension)
            .ToList();
        var types = module
            .GetTypeReferences()
            .Where(type => IsOurs(type.Scope.Name))
            .Select(type => type.Name)
            .ToList();
        Assert.That(solver, Does.Contain("GradientSolver"));
        Assert.That(types, Does.Contain("Session"));
        // Getters read their values from these, which is better than working them out again.
        string[] onlyRead = ["SolveResult", "TankShape", "PipeCoefficients", "PumpLaw"];
        Assert.That(types.Intersect(solver).Except(onlyRead), Is.Empty);
    }

    [Test]
    public void OnlyTheSolverWritesTheHydraulicStateDirectly()
    {
        string source = Path.Combine(Places.Root, "src");
        var folders = Directory
            .GetFiles(source, "*.cs", SearchOption.AllDirectories)
            .Where(file => Regex.IsMatch(File.ReadAllText(file), @"\.Arrays\b"))
            .Select(file =>
                string.Join('/', Path.GetRelativePath(source, file).Split(Path.DirectorySeparatorChar).Take(3))
            )
            .Distinct();
        Assert.That(folders, Is.EquivalentTo(["EpaSharp/Hydraulics/Solver", "EpaSharp/Hydraulics/State"]));
    }

    private static bool IsOurs(string assembly) => assembly.StartsWith("EpaSharp", StringComparison.Ordinal);

    private static ModuleDefinition Compiled(string project) =>
        ModuleDefinition.ReadModule(Path.Combine(AppContext.BaseDirectory, project + ".dll"));

    private static List<string> UsesOfLaterFolders(string project, string[] folders)
    {
        int Place(TypeReference type) =>
            Array.FindIndex(folders, folder =>
                $"{Outermost(type).Namespace}.".StartsWith($"{project}.{folder}.", StringComparison.Ordinal)
            );
        using var module = Compiled(project);
        var uses =
            from type in module.GetTypes()
            let place = Place(type)
            where place >= 0
            from used in TypesUsedBy(type).SelectMany(WithArguments).Distinct()
            where Place(used) > place
            select $"{Outermost(type).FullName} uses {Outermost(used).FullName}";
        return [.. uses.Distinct()];
    }

    private static TypeReference Outermost(TypeReference type) =>
        type.DeclaringType is null ? type : Outermost(type.DeclaringType);

    private static IEnumerable<TypeReference> TypesUsedBy(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(implemented => implemented.InterfaceType),
            .. type.Fields.Select(field => field.FieldType),
            .. type.Methods.SelectMany(TypesIn),
            .. type.Methods.Where(method => method.HasBody).SelectMany(TypesInBody),
        ];

    private static IEnumerable<TypeReference> TypesInBody(MethodDefinition method) =>
        [
            .. method.Body.Variables.Select(variable => variable.VariableType),
            .. method.Body.ExceptionHandlers.Select(handler => handler.CatchType),
            .. method.Body.Instructions.SelectMany(instruction => TypesIn(instruction.Operand)),
        ];

    private static IEnumerable<TypeReference> TypesIn(object operand) =>
        operand switch
        {
            TypeReference type => [type],
            FieldReference field => [field.DeclaringType, field.FieldType],
            GenericInstanceMethod call => [.. call.GenericArguments, .. TypesIn(call.ElementMethod)],
            MethodReference method =>
            [
                method.DeclaringType,
                method.ReturnType,
                .. method.Parameters.Select(parameter => parameter.ParameterType),
            ],
            _ => [],
        };

    /// <summary>A list of pipes uses both the list and the pipe.</summary>
    private static IEnumerable<TypeReference> WithArguments(TypeReference type) =>
        type switch
        {
            null or GenericParameter or FunctionPointerType => [],
            GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(WithArguments)],
            TypeSpecification arrayOrReference => WithArguments(arrayOrReference.ElementType),
            _ => [type],
        };
}
