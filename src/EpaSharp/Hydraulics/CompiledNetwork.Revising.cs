using EpaSharp.Model;
using EpaSharp.Validation;

namespace EpaSharp.Hydraulics;

// New values in the same graph, which keeps its numbering and its pattern of the matrix.
internal sealed partial class CompiledNetwork
{
    /// <summary>Whether another version of the model has the same graph, with the same kinds of nodes and links.</summary>
    /// <exception cref="Text.InputException">That version has mistakes.</exception>
    public bool HasLayoutOf(Revision revision)
    {
        var after = revision.After;
        var ends = NetworkValidator.Require(after);
        return ends.From.AsSpan().SequenceEqual(ModelFrom)
            && ends.To.AsSpan().SequenceEqual(ModelTo)
            && revision.Links.TrueForAll(k => LinkKinds.Of(after.Links[k]) == Kind[LinkOf[k]])
            && revision.Nodes.TrueForAll(i => IsOfSameKind(after.Nodes[i], i));
    }

    /// <summary>Takes the values of a sound version with the same layout. What they affect is added to the revision's nodes and links.</summary>
    public void Revise(Revision revision)
    {
        Model = revision.After;
        if (revision.ChangesOptions)
            Units = Model.Units;
        if (revision.ChangesTimes)
            Times = new TimeParameters(Model.Times);
        bool changesLaws = revision.ChangesOptions && ChangesLaws(revision.Before.Options, Model.Options);
        if (changesLaws || revision.ChangesCurves)
            AddDependents(revision, isEverything: changesLaws);
        foreach (int index in revision.Nodes)
            TakeNodeValues(index);
        foreach (int index in revision.Links)
            TakeLinkValues(LinkOf[index]);
        bool changesNodes = revision.Nodes.Count > 0;
        if (changesNodes || revision.ChangesControls)
            Controls = CompileControls();
        if (changesNodes || revision.ChangesPatterns || revision.ChangesOptions || revision.ChangesTimes)
            Demands = new DemandSchedule(this);
    }

    private static bool ChangesLaws(HydraulicOptions before, HydraulicOptions after) =>
        before.FlowUnits != after.FlowUnits
        || before.PressureUnits != after.PressureUnits
        || before.SpecificGravity != after.SpecificGravity
        || before.HeadLoss != after.HeadLoss
        || before.Viscosity != after.Viscosity;

    private bool IsOfSameKind(Node node, int index)
    {
        bool isJunction = node is Junction;
        bool hasLevel = node is Tank { Diameter: > 0 };
        return isJunction == (index < JunctionCount) && hasLevel == (TankAt(index) is not null);
    }

    /// <summary>Every element, or those that can use a curve.</summary>
    private void AddDependents(Revision revision, bool isEverything)
    {
        for (int i = isEverything ? 0 : JunctionCount; i < NodeCount; i++)
        {
            if (ReferenceEquals(revision.Before.Nodes[i], Model.Nodes[i]))
                revision.Nodes.Add(i);
        }
        for (int k = 0; k < LinkCount; k++)
        {
            bool isAffected = isEverything || Model.Links[k] is not Pipe;
            if (isAffected && ReferenceEquals(revision.Before.Links[k], Model.Links[k]))
                revision.Links.Add(k);
        }
    }
}
