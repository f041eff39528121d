using System.IO.Compression;

namespace EpaSharp.Tests.Cli;

/// <summary>Each input past a limit is refused by a process that has 1 GB of memory and a minute.</summary>
internal sealed class LimitTests : ScratchTest
{
    private static string Times(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private void AssertRefused(string message, params string[] args)
    {
        using var process = Start([Places.Program, .. args], At(""), ("DOTNET_GCHeapHardLimit", "0x40000000"));
        var errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(60_000))
            process.Kill();
        process.WaitForExit();
        Assert.That(errors.Result, Does.Match(message).And.Not.Contain("   at "));
        Assert.That(process.ExitCode, Is.EqualTo(2));
    }

    private void AssertStudyRefused(string message, params string[] flags) =>
        AssertRefused(
            message,
            ["quake", Write("model.inp", Models.OnePipe + "[COORDINATES]\nR 0 0\nJ 1 1"), .. flags, "--out", "out"]
        );

    [Test]
    public void HugeFile()
    {
        using (var file = File.Create(At("model.inp")))
            file.SetLength(600 << 20);
        AssertRefused("limit of 512 MB", "check", "model.inp");
    }

    [TestCase("[TITLE]\n", "x", 1_100_000, "model.inp:2: .*limit of 1,000,000 characters")]
    [TestCase("[TITLE]\n", "\n", 31_000_000, "limit of 30,000,000 lines")]
    [TestCase("[JUNCTIONS]\n", "J 0\n", 3_100_000, "limit of 3,000,000 lines of nodes")]
    public void HugeModel(string start, string part, int count, string message) =>
        AssertRefused(message, "check", Write("model.inp", start + Times(part, count) + "[END]"));

    [TestCase("DURATION 9000 DAYS|HYDRAULIC TIMESTEP 1 SEC", "model.inp:11: .*limit of 10,000,000 time steps")]
    [TestCase("DURATION 24|HYDRAULIC TIMESTEP 0", "model.inp:12: .*time step is zero")]
    [TestCase("DURATION NaN", "model.inp:11: ")]
    [TestCase("[JUNCTIONS]|K Infinity", "model.inp:12: .*not a number")]
    [TestCase("[DEMANDS]|J 1e999", "model.inp:12: .*not a number")]
    public void EndlessRun(string lines, string message) =>
        AssertRefused(message, "run", Write("model.inp", Models.OnePipe + Models.Lines($"[TIMES]|{lines}")));

    [Test]
    public void DeepNesting()
    {
        string deep = Times("[", 100_000) + Times("]", 100_000);
        AssertRefused("limit of 64 levels", "quake", Write("study.toml", $"hours = {deep}"), "--out", "out");
        AssertStudyRefused(
            "depth of 64",
            "--repair-rate",
            "1",
            "--crs",
            "EPSG:4326",
            "--zones",
            Write("zones.geojson", $$"""{"coordinates": {{deep}} }""")
        );
        AssertStudyRefused(
            "limit of 64 levels",
            "--repair-rate",
            "1",
            "--crs",
            Write("system.prj", Times("COMPD_CS[\"a\",", 50_000))
        );
    }

    [TestCase("--shakemap", "grid.zip", "grid.xml")]
    [TestCase("--pipes", "pipes.xlsx", "xl/worksheets/sheet1.xml")]
    public void ArchiveThatUnpacksWithoutEnd(string flag, string name, string entry)
    {
        using (var zip = ZipFile.Open(At(name), ZipArchiveMode.Create))
        using (var content = zip.CreateEntry(entry, CompressionLevel.Fastest).Open())
        {
            content.Write("<grid_data>"u8);
            byte[] block = [.. Enumerable.Repeat((byte)' ', 1 << 20)];
            for (int megabyte = 0; megabyte < 520; megabyte++)
                content.Write(block);
        }
        AssertStudyRefused("limit of 512 MB", flag, name, "--crs", "EPSG:4326");
    }

    [Test]
    public void TooMuchWork()
    {
        AssertStudyRefused("limit is 1,000,000", "--repair-rate", "1e7");
        AssertStudyRefused("at most 20000000", "--repair-rate", "1", "--realizations", "1e9");
        AssertStudyRefused(
            "limit of 1,000,000 damages",
            "--damage",
            Write("damage.csv", "id,damage\n" + Times("P,break\n", 1_000_001))
        );
    }
}
