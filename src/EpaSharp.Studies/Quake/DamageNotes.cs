using EpaSharp.Model;
using EpaSharp.Studies.Damage;
using EpaSharp.Studies.Hazard;
using EpaSharp.Text;

namespace EpaSharp.Studies.Quake;

/// <summary>What a user should know of how a study's hazard and damage lists were taken.</summary>
internal sealed class DamageNotes(Network network, QuakeSettings settings, DamageSource source)
{
    /// <summary>A leak within this factor of its pipe's bore differs from it only by rounding.</summary>
    private const double BoreTolerance = 1.001;

    private const int PairsListed = 12;

    public List<string> All()
    {
        var notes = new List<string>();
        if (source.IsRandom)
            notes.AddRange(OfPipes());
        if (settings.Replay is null)
            notes.AddRange([.. source.Hazard.Notes, .. source.Facilities.Notes]);
        else if (source.HasHazard)
            notes.Add(
                "the damage list names its realizations, so it is replayed as it is and no random damage is added."
            );
        if (settings.IsStratified && !source.IsRandom)
            notes.Add("`stratify` does nothing, because no damage is drawn at random.");
        if (source.EventNote is not null)
            notes.Add(source.EventNote);
        notes.AddRange(RateCheck.Notes(settings.Distribution.Select(row => (row.Id, row.RepairRate))));
        notes.AddRange(new IdleSettings(settings, source).Notes());
        string[] wideLeaks = [.. source.Certain.Where(IsWiderThanPipe).Select(leak => network.Links[leak.Element].Id)];
        if (wideLeaks.Length > 0)
            notes.Add($"a listed leak is wider than its pipe, and opens at the bore, in {Numbers.Few(wideLeaks)}.");
        return notes;
    }

    private IEnumerable<string> OfPipes()
    {
        var inventory = source.Inventory;
        string OfAll(int count) => Invariant($"{count:N0} of {Numbers.Count(inventory.Pipes.Length, "pipe")}");
        if (source.Hazard.Unexposed > 0)
            yield return $"{OfAll(source.Hazard.Unexposed)} have no repair rate or shaking, and take no random damage.";
        int unlisted = inventory.Pipes.Count(pipe => pipe.Data is null);
        double unlistedKm = inventory.Pipes.Where(pipe => pipe.Data is null).Sum(pipe => pipe.LengthKm);
        if (!settings.Pipes.IsEmpty && unlisted > 0)
        {
            string[] ids = [.. inventory.Pipes.Where(pipe => pipe.Data is null).Select(pipe => pipe.Pipe.Id)];
            yield return $"{OfAll(unlisted)} are not in the table of pipes, and get the defaults"
                + Invariant($" ({unlistedKm:N2} km): {Numbers.Few(ids)}.");
        }
        if (inventory.AssumedCastIron > 0 && inventory.AssumedCastIron < inventory.Pipes.Length)
            yield return $"{OfAll(inventory.AssumedCastIron)} have no material, and are taken as cast iron.";
        if (NoteOfJoints() is { } ofJoints)
            yield return ofJoints;
        foreach (string note in RateCheck.Notes(inventory, source.Hazard.Typical.Expected))
            yield return note;
    }

    private string? NoteOfJoints()
    {
        var jointed = Array.FindAll(source.Inventory.Pipes, pipe => pipe.Data?.Joint is not null);
        if (jointed.Length == 0 || !(source.Hazard.UsesPgv || source.Hazard.UsesDeformation))
            return null;
        var model = RepairModel.Named(settings.RepairModel, new Coefficients(settings.Coefficients));
        bool hasOwnShaking = model.GetType() != typeof(Ala);
        if (model is not Ala ala || (hasOwnShaking && !source.Hazard.UsesDeformation))
            return $"the pipes' joints do nothing, because the repair model {settings.RepairModel} has no factors for them.";
        string[] pairs =
        [
            .. jointed
                .Where(pipe => !ala.Tabulates(pipe.Material, pipe.Data!.Joint!.Value))
                .GroupBy(pipe => $"{pipe.Material.Name()}.{pipe.Data!.Joint!.Value.Name()}", pipe => pipe.LengthKm)
                .OrderByDescending(pair => pair.Sum())
                .Select(pair => Invariant($"{pair.Key} ({pair.Sum():N2} km)")),
        ];
        if (pairs.Length == 0)
            return null;
        return $"ALA has no factors for these materials with these joints, so each keeps its material's: {Numbers.Few(pairs, PairsListed)}. "
            + "`coefficient` gives one, as ala.k1-joint.MATERIAL.JOINT=K.";
    }

    private bool IsWiderThanPipe(PlacedDamage damage)
    {
        if (!damage.IsLeak)
            return false;
        var pipe = (Pipe)network.Links[damage.Element];
        return damage.DiameterMm > BoreTolerance * network.Units.ToMillimetres(pipe.Diameter);
    }
}
