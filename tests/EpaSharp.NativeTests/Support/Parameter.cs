namespace EpaSharp.NativeTests.Support;

/// <summary>The kinds of parameter in the C interface. A test gives the inputs, and gets the outputs in a <see cref="Reply"/>.</summary>
internal enum Parameter
{
    /// <summary>An <c>int</c>.</summary>
    Whole,

    /// <summary>A C <c>long</c>.</summary>
    Time,

    /// <summary>A <c>double</c>, which is a <c>float</c> in a single-project function.</summary>
    Real,
    Reals,

    /// <summary>A <c>double</c> in both families of functions.</summary>
    Coordinate,
    Coordinates,
    InText,
    FileName,

    /// <summary>A handle, a callback or its data.</summary>
    Address,
    InOutWhole,
    OutWhole,
    OutTime,
    OutReal,
    OutReals,
    OutCoordinate,
    OutText,
    OutHandle,
}
