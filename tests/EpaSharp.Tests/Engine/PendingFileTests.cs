using EpaSharp.Text;

namespace EpaSharp.Tests.Engine;

/// <summary>These only ask, and write nothing: a mistake here would replace one of the system's devices.</summary>
[Platform("Linux")]
internal sealed class PendingFileTests : ScratchTest
{
    [TestCase("/dev/null", true)]
    [TestCase("/dev/full", true)]
    [TestCase("/dev/tty", true)]
    [TestCase("/dev/stdout", true)]
    [TestCase("/dev/fd/1", true)]
    [TestCase("/dev/shm/run.out", false)]
    [TestCase("dev/null", false)]
    public void DeviceIsKnownByItsFolder(string path, bool isDevice) =>
        Assert.That(PendingFile.LeadsToDevice(path), Is.EqualTo(isDevice));

    [Test]
    public void DeviceIsKnownThroughALink()
    {
        File.CreateSymbolicLink(At("unwanted.out"), "/dev/null");
        Assert.That(PendingFile.LeadsToDevice(At("unwanted.out")));
    }
}
