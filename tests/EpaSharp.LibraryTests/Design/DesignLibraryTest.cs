using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Studies.Design;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;

namespace EpaSharp.LibraryTests.Design;

/// <summary>The small network, the sizes and the hazard that the tests of design share.</summary>
internal abstract class DesignLibraryTest : LibraryTest
{
    private const string SquareText = """
        [RESERVOIRS]
        R 40
        [JUNCTIONS]
        A 0 10
        B 0 10
        C 0 10
        [PIPES]
        RA R A 1000 200 130
        RB R B 1200 200 130
        AC A C 900 150 130
        BC B C 800 150 130
        AB A B 1300 100 130
        [OPTIONS]
        UNITS LPS
        """;

    protected static CostLaw Law { get; } = new(5, 300, 1.2);

    protected static ImmutableArray<PipeSize> Sizes => PipeCatalog.Standard(Law);

    protected static QuakeSettings Quake => new() { Earthquake = new Earthquake { RepairRate = 0.05 } };

    protected static Network Square => InpFile.Parse(SquareText);

    protected string SquarePath => At("square.inp");

    [SetUp]
    public void WriteSquare() => File.WriteAllText(SquarePath, SquareText);
}
