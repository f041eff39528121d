namespace EpaSharp.Tests;

/// <summary>Ends what the tests share. NUnit applies it to this namespace and to all below it.</summary>
[SetUpFixture]
internal sealed class WholeRun
{
    [OneTimeTearDown]
    public static async Task End()
    {
        Yardstick.Stop();
        SharedResults.Remove();
        await PageTest.CloseChromium();
    }
}
