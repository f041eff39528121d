"""LIBRARY RUNEPANET MODEL...: runs each model in WNTR on the library, and prints the shares of values that differ from EPANET's."""

import subprocess
import sys
from pathlib import Path

import wntr


def share_off(expected, found, tolerance):
    assert expected.shape == found.shape and expected.size > 0
    # A value that is not a number counts as off.
    return 1 - ((expected - found).abs() <= tolerance).to_numpy().mean()


def largest(table):
    return table.abs().to_numpy().max()


library, runepanet, *models = sys.argv[1:]
wntr.epanet.toolkit.libepanet = library
print("model,engine,heads_off,flows_off,qualities_off")
for model in models:
    network = wntr.network.WaterNetworkModel(model)
    found = wntr.sim.EpanetSimulator(network).run_sim("ours", convergence_error=True)
    # WNTR's own library is EPANET 2.2, so 2.3.5 is given the file that WNTR wrote.
    subprocess.run([runepanet, "ours.inp", "epanet.rpt", "epanet.bin"], check=True, capture_output=True)
    expected = wntr.epanet.io.BinFile().read("epanet.bin", convergence_error=True)
    engine = "EpaSharp" if "E p a S h a r p" in Path("ours.rpt").read_text() else "another"
    flows, qualities = expected.link["flowrate"], expected.node["quality"]
    print(
        Path(model).name,
        engine,
        share_off(expected.node["head"], found.node["head"], 0.01),
        share_off(flows, found.link["flowrate"], 0.001 * largest(flows)),
        share_off(qualities, found.node["quality"], 0.01 * largest(qualities)),
        sep=",",
    )
