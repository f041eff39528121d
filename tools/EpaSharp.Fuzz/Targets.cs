using System.IO.Compression;
using System.Text;
using EpaSharp.Hydraulics;
using EpaSharp.Inp;
using EpaSharp.Model;
using EpaSharp.Results;
using EpaSharp.Simulating;
using EpaSharp.Studies.Geography;
using EpaSharp.Studies.Hazard;
using EpaSharp.Studies.MonteCarlo;
using EpaSharp.Studies.Quake;
using EpaSharp.Text;
using EpaSharp.Validation;

namespace EpaSharp.Fuzz;

/// <summary>Each parser, and then a use of what it read. Any exception but a refusal of the input or of its solution is a find.</summary>
internal static class Targets
{
    /// <summary>A longer pipe takes so many damages that it would pass for a hang.</summary>
    private const double MaxDamagedLength = 1e4;

    private const string Model = """
        [JUNCTIONS]
        A 10 2 day
        B 14 6
        C 12 5
        [RESERVOIRS]
        R 5
        [TANKS]
        T 48 3 0 6 9 0 * NO
        [PIPES]
        P A B 600 200 110 0 Open
        Q B T 200 150 120
        [PUMPS]
        U R A HEAD lift
        [VALVES]
        V B C 100 PRV 25 1
        [CURVES]
        lift 30 52
        [PATTERNS]
        day 0.5 1.6
        [TIMES]
        DURATION 2:00
        [OPTIONS]
        UNITS LPS

        """;

    private const string Grid = """
        <shakemap_grid><event magnitude="7"/><grid_specification lon_min="0" lat_min="0" lon_max="1" lat_max="1" nlon="2" nlat="2"/>
        <grid_field index="1" name="LON" units="dd"/><grid_field index="2" name="LAT" units="dd"/><grid_field index="3" name="PGV" units="cms"/>
        <grid_data>0 1 5
        1 1 6
        0 0 7
        1 0 8</grid_data></shakemap_grid>
        """;

    private static readonly string[] Additions =
    [
        "",
        "QUALITY Chlorine mg/L\n[QUALITY]\nR 1\n[SOURCES]\nA MASS 3 day\n[REACTIONS]\nORDER BULK 1\nGLOBAL BULK -1\nWALL P -1\n[MIXING]\nT 2COMP 0.3\n",
        "[CONTROLS]\nLINK U CLOSED IF NODE T ABOVE 4\nLINK V 15 AT CLOCKTIME 1 AM\n[RULES]\nRULE a\nIF TANK T LEVEL ABOVE 3\nOR SYSTEM TIME >= 1\nTHEN PUMP U SETTING IS 0.9\nELSE PIPE P STATUS IS OPEN\nPRIORITY 2\n",
        "HEADLOSS D-W\nDEMAND MODEL PDA\nREQUIRED PRESSURE 20\n[EMITTERS]\nB 1\n[LEAKAGE]\nP 1 1\n[DEMANDS]\nB 2 day ;mill\n[STATUS]\nV OPEN\n[ENERGY]\nPUMP U EFFIC lift\nGLOBAL PRICE 1\n",
        "[TITLE]\nt\n[REPORT]\nNODES ALL\nFLOW PRECISION 3\nPAGE 5\n[TAGS]\nLINK P CI\n[COORDINATES]\nA 1 2\n[VERTICES]\nP 1 2\n[LABELS]\n1 2 \"a b\"\n[TIMES]\nSTATISTIC RANGE\nHYDRAULIC TIMESTEP 30 MIN\n[END]\n",
    ];

    private static readonly string Scratch = Path.Combine(
        Path.GetTempPath(),
        Invariant($"epasharp-fuzz-{Environment.ProcessId}")
    );

    private static QuakeStudy Study =>
        field ??= new(
            InpFile.Parse(Model),
            new()
            {
                Earthquake = new() { RepairRate = 2 },
                Realizations = 4,
                Hours = [0, 1],
                Threads = 1,
            }
        );

    public static IEnumerable<byte[]> Seeds(string target) =>
        target switch
        {
            "inp" => Additions.Select(more => Encoding.UTF8.GetBytes(Model + more)),
            "damage" => DamageTarget.Seeds(),
            "layer" => LayerTarget.Seeds(),
            "out" => [Results()],
            "checkpoint" => [Checkpoint(), [0, .. Unframed(Checkpoint())]],
            "shakemap" => [Encoding.UTF8.GetBytes(Grid), RasterZip()],
            "wkt" => WktTarget.Seeds(),
            "terrain" =>
            [
                "ncols 2\nnrows 2\nxllcorner 0\nyllcenter 0.5\ncellsize 1\nNODATA_value -1\n1 2\n3 -1\n"u8.ToArray(),
            ],
            "hdr" =>
            [
                "ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\nbyteorder LSBFIRST\npixeltype float\nnodata_value 9\n"u8.ToArray(),
                "NCOLS 2\nNROWS 2\nNBANDS 2\nNBITS 16\nLAYOUT BIL\nBYTEORDER M\nULXMAP 0\nULYMAP 1\nXDIM 1\nYDIM 1\nSKIPBYTES 0\nBANDROWBYTES 4\nTOTALROWBYTES 8\n"u8.ToArray(),
            ],
            _ => throw new ArgumentException($"There is no target {target}."),
        };

    public static void Run(string target, byte[] bytes)
    {
        try
        {
            if (target == "inp")
                ReadModel(bytes);
            else if (target == "damage")
                DamageTarget.Run(bytes);
            else if (target == "layer")
                LayerTarget.Run(bytes, Scratch);
            else if (target == "out")
                ReadResults(bytes);
            else if (target == "checkpoint")
                ReadCheckpoint(bytes is [0, ..] ? Framed(bytes[1..]) : bytes);
            else if (target == "wkt")
                WktTarget.Run(bytes);
            else if (target == "shakemap")
                ReadShakeMap(bytes);
            else if (target == "hdr")
                Sample(
                    new BinaryGrid("grid.bil", BinaryGrid.ParseHeader(TextFile.Decode(bytes).Content, "hdr"), () =>
                        new MemoryStream(new byte[16])
                    )
                );
            else
                Sample(AsciiGrid.Parse(TextFile.Decode(bytes).Content, "terrain"));
        }
        catch (Exception error) when (error is InputException or NoSolutionException)
        {
            // A clear refusal is a right answer.
        }
    }

    private static void ReadModel(byte[] bytes)
    {
        var (model, problems) = InpReader.Read(TextFile.Decode(bytes), "model");
        _ = ModelWarnings.Find(model).ToList();
        InputException.ThrowIfAnyError(problems);
        string written = InpFile.Format(model);
        if (
            InpReader
                .Read(TextFile.Decode(model.Encoding.GetBytes(written)), "copy")
                .Problems.FirstOrDefault(problem => !problem.IsWarning) is
            { } fault
        )
            throw new InvalidOperationException($"The copy is refused: {fault}");
        // Long runs and many trials are slow by request, and are not hangs.
        if (
            model.Options.Trials > 500
            || model.Options.UnbalancedTrials > 500
            || model.Times.Duration > TimeSpan.FromHours(3)
        )
            return;
        var simulation = new Simulation(model);
        for (int step = 0; step < 4 && simulation.Step(); step++)
            _ = simulation.Warnings;

        // Without IsLiteral a study would first run the model for a day, at however short a step it asks for.
        var earthquake = new QuakeSettings
        {
            Earthquake = new() { RepairRate = 2 },
            Realizations = 2,
            IsLiteral = true,
            Threads = 1,
        };
        if (model.Links.OfType<Pipe>().All(pipe => pipe.Length < MaxDamagedLength))
            DamageTarget.Solve(model, earthquake);
    }

    private static void ReadResults(byte[] bytes)
    {
        var reader = new ResultsReader(new MemoryStream(bytes), "results", Encoding.UTF8);
        for (int period = 0; period < reader.PeriodCount; period++)
            reader.Read(period);
    }

    private static void ReadCheckpoint(byte[] bytes)
    {
        var tally = Study.NewTally();
        CheckpointFormat.ReadDescription(new MemoryStream(bytes), "checkpoint");
        CheckpointFormat.ReadProgress(new MemoryStream(bytes), "checkpoint", tally);
        _ = Study.Summarize(tally).Service.Exceedance;
    }

    private static void ReadShakeMap(byte[] bytes)
    {
        File.WriteAllBytes(Scratch, bytes);
        ShakeMap.Read(Scratch).At(new Sites([new(0.5, 0.5)], [Ground.Unknown], FirstFacility: 1), new());
    }

    private static void Sample(Raster raster)
    {
        new TerrainRaster(raster).LevelsAt([new MapPoint(0.4, 0.7)], system: null);
        raster.Nearest([new CellPoint(raster.Frame.Columns, raster.Frame.Rows)], reach: 2);
    }

    private static byte[] RasterZip()
    {
        using var stream = new MemoryStream();
        using (var zip = new ZipArchive(stream, ZipArchiveMode.Create))
        {
            foreach (
                var (name, content) in new[] { ("pgv_mean.hdr", Seeds("hdr").First()), ("pgv_mean.flt", new byte[16]) }
            )
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                entry.Write(content);
            }
        }
        return stream.ToArray();
    }

    private static byte[] Results()
    {
        EpanetRun.Write(InpFile.Parse(Model), null, Scratch);
        return File.ReadAllBytes(Scratch);
    }

    private static byte[] Checkpoint()
    {
        using var stream = new MemoryStream();
        var tally = Study.NewTally();
        Study.Extend(tally, null, CancellationToken.None);
        CheckpointFormat.WriteDescription(stream, "{}");
        CheckpointFormat.WriteProgress(stream, tally, 0);
        return stream.ToArray();
    }

    /// <summary>No mutation would get past the hashes, so an input that starts with 0 is bare records, each after two bytes of length.</summary>
    private static byte[] Unframed(byte[] file) =>
        [
            .. RecordLog
                .Read(new MemoryStream(file), "seed")
                .SelectMany(record => BitConverter.GetBytes((ushort)record.Length).Concat(record)),
        ];

    private static byte[] Framed(byte[] bare)
    {
        using var stream = new MemoryStream();
        RecordLog.Start(stream);
        for (int at = 2, end; at <= bare.Length; at = end + 2)
        {
            byte[] record = bare[at..(end = Math.Min(bare.Length, at + BitConverter.ToUInt16(bare, at - 2)))];
            RecordLog.Append(stream, writer => writer.Write(record));
        }
        return stream.ToArray();
    }
}
