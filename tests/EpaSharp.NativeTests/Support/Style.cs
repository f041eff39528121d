namespace EpaSharp.NativeTests.Support;

/// <summary>Which family of functions a name without a prefix stands for.</summary>
public enum Style
{
    /// <summary>EN_getcount and the like, on a project of the test's own.</summary>
    Handle,

    /// <summary>ENgetcount and the like, on the library's single project.</summary>
    Twin,
}
