using EpaSharp.Hydraulics;
using EpaSharp.Studies.Geography;
using EpaSharp.Text;

namespace EpaSharp.Files.Definitions;

/// <summary>
/// A job on users' files: its inputs, its settings and where its results go. Each command is one kind of definition.
/// A property is null until it is set, and then the default of its <see cref="Setting"/> applies. Numbers are metric.
/// </summary>
public abstract class Definition
{
    private protected Definition(params IEnumerable<string> inputs)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        string[] given = [.. inputs];
        if (Array.Exists(given, input => input is null))
            throw new ArgumentNullException(nameof(inputs));
        Values = new SettingValues(given, []);
    }

    /// <summary>All that can be set.</summary>
    public abstract IReadOnlyList<Setting> Settings { get; }

    /// <summary>What has been set on this object.</summary>
    internal SettingValues Values { get; }

    /// <summary>What the properties read. It differs from <see cref="Values"/> where a study file lies beneath.</summary>
    internal virtual SettingValues Effective => Values;

    /// <summary>
    /// Sets a setting from text, as a flag does. A number may carry a unit, as in <c>20psi</c>, and a switch is
    /// <c>true</c>.
    /// </summary>
    /// <exception cref="InputException">There is no such setting.</exception>
    public void Set(string key, params IEnumerable<string> values)
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(values);
        var setting = Settings.FirstOrDefault(each => each.Key == key)
            ?? throw new InputException(
                $"\"{key}\" is not a setting.{Spelling.Suggest(key, Settings.Select(each => each.Key))}"
            );
        SetTexts(setting, values);
    }

    /// <summary>Reads the inputs, does the work and writes the results.</summary>
    /// <exception cref="InputException">An input or a setting cannot be used.</exception>
    /// <exception cref="NoSolutionException">The model has no solution.</exception>
    /// <exception cref="IOException">The results cannot be written.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled, and is not of a kind that saves its work.</exception>
    public JobOutcome Run(JobOptions? options = null, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            var log = new JobLog(options ?? new JobOptions(), cancellation) { PageUnits = PageKeys.ReadUnits(Values) };
            return Finish(log);
        }
        catch (Exception error) when (WriteFailure.Cause(error) is { } cause)
        {
            throw new IOException(cause, error);
        }
    }

    private protected abstract JobOutcome Finish(JobLog log);

    internal double? GetNumber(Setting setting) => GetNumbers(setting) is [.., var last] ? last : null;

    private protected IReadOnlyList<double>? GetNumbers(Setting setting) =>
        Effective.Has(setting)
            ? [.. Effective.Items(setting).Select(item => SettingValues.Parse(setting, item))]
            : null;

    private protected int? GetCount(Setting setting) => Effective.Count(setting);

    private protected long? GetInteger(Setting setting) => Effective.Integer(setting);

    private protected bool GetSwitch(Setting setting) => Effective.Switch(setting);

    private protected string? GetText(Setting setting) => Effective.Text(setting);

    internal string? GetPath(Setting setting) => Effective.Path(setting);

    private protected IReadOnlyList<string>? GetTexts(Setting setting) =>
        Effective.Has(setting) ? [.. Effective.Items(setting).Select(item => item.Text)] : null;

    private protected IReadOnlyList<string>? GetFieldMappings() =>
        Effective.Has(FieldMapping.Setting) ? [.. FieldMapping.Read(Effective).Select(each => each.Given.Text)] : null;

    private protected IReadOnlyList<string>? GetPaths(Setting setting) =>
        Effective.Has(setting) ? [.. Effective.All(setting).Select(SettingValues.PathOf)] : null;

    /// <summary>The names are in the order of the enum's values.</summary>
    private protected T? GetChoice<T>(Setting setting, IReadOnlyList<string> names)
        where T : struct, Enum => Effective.Choice(setting, names) is { } index ? Enum.GetValues<T>()[index] : null;

    internal IReadOnlyList<T>? GetChoices<T>(Setting setting, IReadOnlyList<string> names)
        where T : struct, Enum =>
        Effective.Has(setting)
            ?
            [
                .. Effective
                    .Items(setting)
                    .Select(item => Enum.GetValues<T>()[SettingValues.Choice(setting, item, names)]),
            ]
            : null;

    private protected IReadOnlyList<GeoPoint>? GetPoints(Setting setting) =>
        Effective.NamesLayer(setting) ? null : Effective.Points(setting);

    private protected void SetPoints(Setting setting, IReadOnlyList<GeoPoint>? points) =>
        Values.Set(setting, points is null or [] ? null : [SettingValue.Of(points)]);

    internal void SetNumber(Setting setting, double? value) =>
        SetNumbers(setting, value is { } number ? [number] : null);

    private protected void SetNumbers(Setting setting, IEnumerable<double>? values) =>
        Values.Set(setting, values?.Select(number => SettingValue.Of(number)));

    private protected void SetInteger(Setting setting, long? value) =>
        SetText(setting, value?.ToString(CultureInfo.InvariantCulture));

    /// <summary>Off is stated only where it must override a study file.</summary>
    private protected void SetSwitch(Setting setting, bool isOn)
    {
        SetText(setting, isOn ? "true" : null);
        if (!isOn && Effective.Switch(setting))
            SetText(setting, "false");
    }

    internal void SetText(Setting setting, string? value) => SetTexts(setting, value is null ? null : [value]);

    internal void SetTexts(Setting setting, IEnumerable<string>? values)
    {
        SettingValue ValueOf(string text) => new(text ?? throw new ArgumentNullException(nameof(values)));
        Values.Set(setting, values?.Select(ValueOf));
    }

    private protected void SetChoice<T>(Setting setting, IReadOnlyList<string> names, T? value)
        where T : struct, Enum => SetChoices<T>(setting, names, value is { } chosen ? [chosen] : null);

    internal void SetChoices<T>(Setting setting, IReadOnlyList<string> names, IEnumerable<T>? values)
        where T : struct, Enum
    {
        string NameOf(T value) =>
            Enum.IsDefined(value)
                ? names[Array.IndexOf(Enum.GetValues<T>(), value)]
                : throw new ArgumentOutOfRangeException(nameof(value));
        SetTexts(setting, values?.Select(NameOf));
    }
}

/// <summary>A job that also gives its result to the caller.</summary>
/// <typeparam name="TResult">What it finds.</typeparam>
public abstract class Definition<TResult> : Definition
{
    private protected Definition(params IEnumerable<string> inputs)
        : base(inputs) { }

    /// <inheritdoc cref="Definition.Run"/>
    public new JobOutcome<TResult> Run(JobOptions? options = null, CancellationToken cancellation = default) =>
        (JobOutcome<TResult>)base.Run(options, cancellation);

    private protected abstract (TResult Result, JobStatus Status) Execute(JobLog log);

    private protected sealed override JobOutcome Finish(JobLog log)
    {
        var (result, status) = Execute(log);
        log.CheckFields();
        return new JobOutcome<TResult>(result, status, log);
    }
}
