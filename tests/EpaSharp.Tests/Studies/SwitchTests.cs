namespace EpaSharp.Tests.Studies;

internal sealed class SwitchTests : ScratchTest
{
    [TestCase(true, "", true)]
    [TestCase(true, "--keep-damage=false", false)]
    [TestCase(false, "--keep-damage=true", true)]
    [TestCase(false, "--keep-damage", true)]
    public void FlagOverridesAStudyFilesSwitch(bool isOnInFile, string flag, bool isOn)
    {
        Write("village.inp", Models.Village);
        string key = isOnInFile ? "true" : "false";
        string study = Write("study.toml", $"model = \"village.inp\"\nrepair_rate = 1\nkeep_damage = {key}\n");
        string[] flags = flag.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Epasharp(["quake", .. flags, study, "--realizations", "2", "--out", At("out")]).Succeeded();
        Assert.That(File.Exists(At("out/damage.csv")), Is.EqualTo(isOn));
    }
}
