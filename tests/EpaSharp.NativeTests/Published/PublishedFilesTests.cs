using System.Text.RegularExpressions;

namespace EpaSharp.NativeTests.Published;

/// <summary>What `dotnet publish` gives, used from the shell and from C.</summary>
internal sealed class PublishedFilesTests
{
    [Test]
    public void LibraryExportsOnlyEpanetsNamesAndNeedsOnlyTheCLibrary()
    {
        using var shell = new Shell();
        string symbols = shell.Run("nm -D --defined-only --format=just-symbols $LIB/libepanet2.so");
        Assert.That(symbols.Trim().Split('\n'), Is.EquivalentTo(Function.All.Keys));
        string header = shell.Run("objdump -p $LIB/libepanet2.so");
        Assert.That(header, Does.Match(@"SONAME +libepanet2\.so\n"));
        Assert.That(
            Regex.Matches(header, @"NEEDED +(\w+)").Select(match => match.Groups[1].Value),
            Does.Contain("libc").And.SubsetOf("libc libm libdl libpthread librt ld".Split(' '))
        );
    }

    /// <summary>The manual's figures are those that the example prints when it is linked with EPANET 2.3.5.</summary>
    [TestCase("gcc -std=c99")]
    [TestCase("g++ -x c++")]
    public void ManualsExamplePrintsWhatTheManualSays(string compiler)
    {
        using var shell = new Shell();
        string page = File.ReadAllText(Path.Combine(Places.Root, "docs", "toolkit.md"));
        var blocks = Regex.Match(page, "```c\n(.*?)```.*?```text\n(.*?)```", RegexOptions.Singleline).Groups;
        File.WriteAllText(shell.At("lowest.c"), blocks[1].Value);
        string output = shell.Run(
            $"""
            {compiler} -Wall -Wextra -pedantic -Werror -include epanet2_enums.h -include epanet2.h \
              lowest.c -I $LIB -L $LIB -lepanet2 -Wl,-rpath,$LIB -o lowest
            ./lowest town.inp
            """
        );
        Assert.That(output, Is.EqualTo(blocks[2].Value));
    }

    [TestCase("", 0, "Usage:")]
    [TestCase("town.inp", 0, "Usage:")]
    [TestCase("town.inp town.rpt", 0, "... EPANET ran successfully.")]
    [TestCase("dry.inp town.rpt", 0, "... EPANET ran with warnings - check the Status Report.")]
    [TestCase("wrong.inp town.rpt", 100, "... EPANET failed with Error 200")]
    [TestCase("wrong.inp town.rpt", 100, "wrong.inp:2: error 202")]
    [TestCase("absent.inp town.rpt", 100, "Error 302")]
    [TestCase("town.inp town.inp", 100, "Error 301")]
    [TestCase("town.inp absent/town.rpt", 100, "Error 303")]
    [TestCase("town.inp town.rpt absent/town.out", 100, "Error 304")]
    public void RunepanetHasEpanetsExitCodes(string arguments, int status, string message)
    {
        using var shell = new Shell();
        File.WriteAllText(shell.At("wrong.inp"), "[JUNCTIONS]\nJ high\n");
        File.WriteAllText(shell.At("dry.inp"), "[JUNCTIONS]\nJ 9 1\n[RESERVOIRS]\nR 1\n[PIPES]\nP R J 100 12 100\n");
        Assert.That(shell.Run($"$LIB/runepanet {arguments}", status), Does.Contain(message));
    }

    [Test]
    public void NamesOfFilesAndFoldersMayBeAnyBytes()
    {
        using var shell = new Shell();
        shell.Run(
            """
            odd=$'\xe9\xff-\xee\xbe\x80-\xc3\xa9'
            trap 'cd "$OLDPWD"; rm -r "$odd"' EXIT
            mkdir "$odd"
            cd "$odd"
            cp ../town.inp "$odd.inp"
            $LIB/runepanet "$odd.inp" "$odd.rpt" "$odd.out"
            test "$(ls | wc -l)" = 3
            test -s "$odd.out"
            LC_ALL=C grep -qa "$odd.inp" "$odd.rpt"
            ln -s "$odd.inp" link.rpt
            $LIB/runepanet "$odd.inp" link.rpt | grep -qa 'Error 301'
            """
        );
    }

    [TestCase("Nehalem", "AVX2")]
    [TestCase("core2duo", "SSE4.2")]
    public void OlderProcessorIsToldWhatItLacks(string processor, string need)
    {
        using var shell = new Shell();
        string command = $"{Places.OnPath("qemu-x86_64")} -cpu {processor} $LIB/runepanet town.inp town.rpt";
        Assert.That(shell.Run(command, expectedStatus: 100), Does.Match($"failed with Error 902: .*{need}"));
    }

    /// <summary>Each is a function of host.c, which fails with a line that says what it found.</summary>
    [TestCase("leaks_nothing")]
    [TestCase("works_after_fork")]
    [TestCase("refuses_a_fork_that_loses_a_thread")]
    [TestCase("survives_dlclose")]
    [TestCase("leaves_the_process_alone")]
    [TestCase("lives_in_what_address_space_is_left")]
    [TestCase("refuses_too_little_address_space")]
    public void InAHostOfItsOwn(string check)
    {
        using var shell = new Shell();
        File.WriteAllText(shell.At("small.inp"), Exports.SmallModel.Text);
        string output = shell.Run(
            $"""
            gcc -Wall -Wextra -Werror -I $LIB $ROOT/tests/EpaSharp.NativeTests/Published/host.c -pthread -ldl -o host
            mkdir scratch
            TMPDIR=$PWD/scratch ./host $LIB/libepanet2.so {check}
            rmdir scratch
            """
        );
        Assert.That(output, Does.EndWith($"{check}: passed\n"));
    }
}
