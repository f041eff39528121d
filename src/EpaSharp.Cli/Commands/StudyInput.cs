using EpaSharp.Cli.Arguments;
using EpaSharp.Cli.Tables;
using EpaSharp.Cli.Terminal;
using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.Quake;
using EpaSharp.Studies.Serviceability;

namespace EpaSharp.Cli.Commands;

/// <summary>A study as the user described it, with all its files read.</summary>
internal sealed class StudyInput
{
    private const int MostThreads = 4096;
    private readonly Screen screen;

    public StudyInput(Settings given, Screen screen)
    {
        (Given, this.screen) = (given, screen);
        var usual = new QuakeSettings();
        // Flags are checked before any file is read, so that a slip shows at once.
        var settings = new QuakeSettings
        {
            Earthquake = new()
            {
                RepairRate = given.Number(StudyFlags.RepairRate, Dimension.RepairRate),
                Pgv = given.Number(StudyFlags.Pgv, Dimension.GroundVelocity),
            },
            RepairModel = given.Choice(StudyFlags.RepairModelName, [.. RepairModel.Names]) is { } model ? RepairModel.Names.ElementAt(model) : usual.RepairModel,
            Coefficients = ReadCoefficients(),
            Sampling = (Sampling)(given.Choice(StudyFlags.Sampling, StudyFlags.SamplingNames) ?? 0),
            Treatments = given.Has(StudyFlags.Treatment)
                ? [.. given.Items(StudyFlags.Treatment).Select(item => (Treatment)Arguments.Settings.Choice(StudyFlags.Treatment, item, Treatments.Names))]
                : usual.Treatments,
            RequiredPressure = given.Number(StudyFlags.RequiredPressure, Dimension.Pressure),
            Realizations = given.Count(StudyFlags.Realizations),
            Tolerance = given.Number(StudyFlags.Tolerance, Dimension.Share) ?? usual.Tolerance,
            MaxRealizations = given.Count(StudyFlags.MaxRealizations) ?? usual.MaxRealizations,
            Seed = given.Integer(StudyFlags.Seed) ?? usual.Seed,
            Threads = given.Count(StudyFlags.Threads, MostThreads),
        };
        Network = ModelInput.Read(Use("model", given.Operands[0]), given, screen);
        if (given.Path(StudyFlags.Pipes) is { } pipes) settings = settings with { Pipes = PipeTable.Read(Open("pipes", pipes), Network) };
        foreach (var list in given.All(StudyFlags.Damage)) settings = DamageTable.AddTo(settings, Open("damage", Arguments.Settings.PathOf(list)), Network);
        Settings = settings;
    }

    public static Operand Operand => new("INPUT", "An EPANET model.");

    public Settings Given { get; }

    public Network Network { get; }

    public QuakeSettings Settings { get; }

    /// <summary>Every file that was read, with the setting that named it.</summary>
    public List<(string Role, string Path)> Files { get; } = [];

    private string Use(string role, string path)
    {
        Files.Add((role, path));
        return path;
    }

    private TableFile Open(string role, string path) => new(Use(role, path), Given.CodePage, screen.Report);

    private ImmutableDictionary<string, double> ReadCoefficients()
    {
        var coefficients = ImmutableDictionary<string, double>.Empty;
        foreach (var item in Given.Items(StudyFlags.Coefficient))
        {
            if (item.Text.Split('=', StringSplitOptions.TrimEntries) is not [var name, var text] || Dimension.Plain.Parse(text) is not { } value)
                throw Arguments.Settings.Error(StudyFlags.Coefficient, item, "is not of the form NAME=NUMBER.");
            coefficients = coefficients.SetItem(name.ToLowerInvariant().Replace('_', '-'), value);
        }
        return coefficients;
    }
}
