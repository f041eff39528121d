using EpaSharp.Model;
using EpaSharp.Validation;

namespace EpaSharp.Hydraulics;

// New values in the same graph, which keeps its numbering and its pattern of the matrix.
internal sealed partial class CompiledNetwork
{
    /// <summary>Checks another version of the model, and says whether it has the same nodes and links, of the same kinds and in the same graph.</summary>
    /// <exception cref="Text.InputException">That version has mistakes.</exception>
    public bool HasLayoutOf(Revision revision)
    {
        if (!revision.KeepsElements)
            return HasLayoutUnderOtherNames(revision);
        RevisionChecks.Require(revision);
        return true;
    }

    /// <summary>Takes the values of a sound version with the same layout.</summary>
    public void Revise(Revision revision)
    {
        Model = revision.After;
        if (revision.ChangesOptions)
        {
            Units = Model.Units;
            Viscosity = Units.Viscosity(Model.Options.Viscosity);
        }
        if (revision.ChangesTimes)
            Times = new TimeParameters(Model.Times);
        foreach (int index in revision.Nodes)
            TakeNodeValues(index);
        var links = Model.Links;
        foreach (int index in revision.Links)
        {
            if (revision.OnlyResizesPipes)
                TakePipeSize(LinkOf[index], (Pipe)links[index]);
            else
                TakeLinkValues(LinkOf[index]);
        }
        // A control's head follows its node's elevation.
        if (revision.Nodes.Count > 0 || revision.ChangesControls)
            CompileControls();
        if (revision.ChangesDemands())
            Demands = new DemandSchedule(this);
    }

    private bool HasLayoutUnderOtherNames(Revision revision)
    {
        var after = revision.After;
        var ends = NetworkValidator.Require(after);
        return revision.KeepsPositions()
            && ends.From.AsSpan().SequenceEqual(ModelFrom)
            && ends.To.AsSpan().SequenceEqual(ModelTo)
            && revision.Links.TrueForAll(k => LinkKinds.Of(after.Links[k]) == Kind[LinkOf[k]])
            && revision.Nodes.TrueForAll(i => IsOfSameKind(after.Nodes[i], i));
    }

    private bool IsOfSameKind(Node node, int index)
    {
        bool isJunction = node is Junction;
        bool hasLevel = node is Tank { Diameter: > 0 };
        return isJunction == (index < JunctionCount) && hasLevel == (TankAt(index) is not null);
    }
}
