using System.Numerics;
using System.Runtime.InteropServices;
using EpaSharp.Native.Operation;
using EpaSharp.Native.Projects;
using static EpaSharp.Native.Exports.Border;
using static EpaSharp.Native.Exports.Conversions;

namespace EpaSharp.Native.Exports;

/// <summary>Rules, their premises and their actions.</summary>
internal static unsafe class RuleExports
{
    [UnmanagedCallersOnly(EntryPoint = "EN_addrule")]
    private static int Add(nint handle, byte* text) =>
        Call(handle, project => Rules.Add(project, Border.Text(project, text)));

    [UnmanagedCallersOnly(EntryPoint = "ENaddrule")]
    private static int AddSingle(byte* text) =>
        Call(Handles.Single, project => Rules.Add(project, Border.Text(project, text)));

    [UnmanagedCallersOnly(EntryPoint = "EN_deleterule")]
    private static int Delete(nint handle, int rule) => Call(handle, project => Rules.Delete(project, rule));

    [UnmanagedCallersOnly(EntryPoint = "ENdeleterule")]
    private static int DeleteSingle(int rule) => Call(Handles.Single, project => Rules.Delete(project, rule));

    [UnmanagedCallersOnly(EntryPoint = "EN_getrule")]
    private static int Get(
        nint handle,
        int rule,
        int* premises,
        int* thenActions,
        int* elseActions,
        double* priority
    ) => Call(handle, project => PutRule(project, rule, premises, thenActions, elseActions, priority));

    [UnmanagedCallersOnly(EntryPoint = "ENgetrule")]
    private static int GetSingle(int rule, int* premises, int* thenActions, int* elseActions, float* priority) =>
        Call(Handles.Single, project => PutRule(project, rule, premises, thenActions, elseActions, priority));

    [UnmanagedCallersOnly(EntryPoint = "EN_getruleID")]
    private static int GetId(nint handle, int rule, byte* id) =>
        Call(handle, project => PutFoundId(project, id, () => Rules.At(project, rule).Id));

    [UnmanagedCallersOnly(EntryPoint = "ENgetruleID")]
    private static int GetIdSingle(int rule, byte* id) =>
        Call(Handles.Single, project => PutFoundId(project, id, () => Rules.At(project, rule).Id));

    [UnmanagedCallersOnly(EntryPoint = "EN_setrulepriority")]
    private static int SetPriority(nint handle, int rule, double priority) =>
        Call(handle, project => Rules.SetPriority(project, rule, priority));

    [UnmanagedCallersOnly(EntryPoint = "ENsetrulepriority")]
    private static int SetPrioritySingle(int rule, float priority) =>
        Call(Handles.Single, project => Rules.SetPriority(project, rule, priority));

    [UnmanagedCallersOnly(EntryPoint = "EN_getruleenabled")]
    private static int GetEnabled(nint handle, int rule, int* flag) =>
        Call(handle, project => Out(flag) = Rules.IsEnabled(project, rule));

    [UnmanagedCallersOnly(EntryPoint = "ENgetruleenabled")]
    private static int GetEnabledSingle(int rule, int* flag) =>
        Call(Handles.Single, project => Out(flag) = Rules.IsEnabled(project, rule));

    [UnmanagedCallersOnly(EntryPoint = "EN_setruleenabled")]
    private static int SetEnabled(nint handle, int rule, int flag) =>
        Call(handle, project => Rules.SetEnabled(project, rule, flag));

    [UnmanagedCallersOnly(EntryPoint = "ENsetruleenabled")]
    private static int SetEnabledSingle(int rule, int flag) =>
        Call(Handles.Single, project => Rules.SetEnabled(project, rule, flag));

    [UnmanagedCallersOnly(EntryPoint = "EN_getpremise")]
    private static int GetPremise(
        nint handle,
        int rule,
        int index,
        int* conjunction,
        int* subject,
        int* element,
        int* variable,
        int* relation,
        int* status,
        double* value
    ) =>
        Call(handle, project =>
            PutPremise(project, rule, index, [conjunction, subject, element, variable, relation, status], value)
        );

    [UnmanagedCallersOnly(EntryPoint = "ENgetpremise")]
    private static int GetPremiseSingle(
        int rule,
        int index,
        int* conjunction,
        int* subject,
        int* element,
        int* variable,
        int* relation,
        int* status,
        float* value
    ) =>
        Call(Handles.Single, project =>
            PutPremise(project, rule, index, [conjunction, subject, element, variable, relation, status], value)
        );

    [UnmanagedCallersOnly(EntryPoint = "EN_setpremise")]
    private static int SetPremise(
        nint handle,
        int rule,
        int index,
        int conjunction,
        int subject,
        int element,
        int variable,
        int relation,
        int status,
        double value
    ) =>
        Call(handle, project =>
            Premises.Set(
                project,
                rule,
                index,
                new PremiseFields(conjunction, subject, element, variable, relation, status, value)
            )
        );

    [UnmanagedCallersOnly(EntryPoint = "ENsetpremise")]
    private static int SetPremiseSingle(
        int rule,
        int index,
        int conjunction,
        int subject,
        int element,
        int variable,
        int relation,
        int status,
        float value
    ) =>
        Call(Handles.Single, project =>
            Premises.Set(
                project,
                rule,
                index,
                new PremiseFields(conjunction, subject, element, variable, relation, status, value)
            )
        );

    [UnmanagedCallersOnly(EntryPoint = "EN_setpremiseindex")]
    private static int SetPremiseElement(nint handle, int rule, int index, int element) =>
        Call(handle, project => Premises.SetElement(project, rule, index, element));

    [UnmanagedCallersOnly(EntryPoint = "ENsetpremiseindex")]
    private static int SetPremiseElementSingle(int rule, int index, int element) =>
        Call(Handles.Single, project => Premises.SetElement(project, rule, index, element));

    [UnmanagedCallersOnly(EntryPoint = "EN_setpremisestatus")]
    private static int SetPremiseStatus(nint handle, int rule, int index, int status) =>
        Call(handle, project => Premises.SetStatus(project, rule, index, status));

    [UnmanagedCallersOnly(EntryPoint = "ENsetpremisestatus")]
    private static int SetPremiseStatusSingle(int rule, int index, int status) =>
        Call(Handles.Single, project => Premises.SetStatus(project, rule, index, status));

    [UnmanagedCallersOnly(EntryPoint = "EN_setpremisevalue")]
    private static int SetPremiseValue(nint handle, int rule, int index, double value) =>
        Call(handle, project => Premises.SetValue(project, rule, index, value));

    [UnmanagedCallersOnly(EntryPoint = "ENsetpremisevalue")]
    private static int SetPremiseValueSingle(int rule, int index, float value) =>
        Call(Handles.Single, project => Premises.SetValue(project, rule, index, value));

    [UnmanagedCallersOnly(EntryPoint = "EN_getthenaction")]
    private static int GetThenAction(nint handle, int rule, int index, int* link, int* status, double* setting) =>
        Call(handle, project => PutAction(project, rule, Branch.Then, index, link, status, setting));

    [UnmanagedCallersOnly(EntryPoint = "ENgetthenaction")]
    private static int GetThenActionSingle(int rule, int index, int* link, int* status, float* setting) =>
        Call(Handles.Single, project => PutAction(project, rule, Branch.Then, index, link, status, setting));

    [UnmanagedCallersOnly(EntryPoint = "EN_setthenaction")]
    private static int SetThenAction(nint handle, int rule, int index, int link, int status, double setting) =>
        Call(handle, project =>
            RuleActions.Set(project, rule, Branch.Then, index, new ActionFields(link, status, setting))
        );

    [UnmanagedCallersOnly(EntryPoint = "ENsetthenaction")]
    private static int SetThenActionSingle(int rule, int index, int link, int status, float setting) =>
        Call(Handles.Single, project =>
            RuleActions.Set(project, rule, Branch.Then, index, new ActionFields(link, status, setting))
        );

    [UnmanagedCallersOnly(EntryPoint = "EN_getelseaction")]
    private static int GetElseAction(nint handle, int rule, int index, int* link, int* status, double* setting) =>
        Call(handle, project => PutAction(project, rule, Branch.Else, index, link, status, setting));

    [UnmanagedCallersOnly(EntryPoint = "ENgetelseaction")]
    private static int GetElseActionSingle(int rule, int index, int* link, int* status, float* setting) =>
        Call(Handles.Single, project => PutAction(project, rule, Branch.Else, index, link, status, setting));

    [UnmanagedCallersOnly(EntryPoint = "EN_setelseaction")]
    private static int SetElseAction(nint handle, int rule, int index, int link, int status, double setting) =>
        Call(handle, project =>
            RuleActions.Set(project, rule, Branch.Else, index, new ActionFields(link, status, setting))
        );

    [UnmanagedCallersOnly(EntryPoint = "ENsetelseaction")]
    private static int SetElseActionSingle(int rule, int index, int link, int status, float setting) =>
        Call(Handles.Single, project =>
            RuleActions.Set(project, rule, Branch.Else, index, new ActionFields(link, status, setting))
        );

    private static void PutRule<T>(
        Project project,
        int index,
        int* premises,
        int* thenActions,
        int* elseActions,
        T* priority
    )
        where T : unmanaged, INumberBase<T>
    {
        Zeroed(priority);
        var rule = Rules.Find(project, index);
        Out(premises) = rule.Premises.Length;
        Out(thenActions) = rule.Then.Length;
        Out(elseActions) = rule.Else.Length;
        PutReal(priority, rule.Priority);
    }

    /// <summary>The places of the codes are in the order of <see cref="PremiseFields"/>.</summary>
    private static void PutPremise<T>(Project project, int rule, int index, int*[] places, T* value)
        where T : unmanaged, INumberBase<T>
    {
        Zeroed(value);
        var premise = Premises.Get(project, rule, index);
        int[] codes =
        [
            premise.Conjunction,
            premise.Subject,
            premise.Element,
            premise.Variable,
            premise.Relation,
            premise.Status,
        ];
        for (int i = 0; i < codes.Length; i++)
            Out(places[i]) = codes[i];
        PutReal(value, premise.Value);
    }

    private static void PutAction<T>(
        Project project,
        int rule,
        Branch branch,
        int index,
        int* link,
        int* status,
        T* setting
    )
        where T : unmanaged, INumberBase<T>
    {
        Zeroed(setting);
        var action = RuleActions.Get(project, rule, branch, index);
        Out(link) = action.Link;
        Out(status) = action.Status;
        PutReal(setting, action.Setting);
    }
}
