"""Writes expected.csv: what WNTR's own simulator gives on Net3 for the three tables beside this script.

    python make.py Net3.inp

WNTR is the Water Network Tool for Resilience, of the US EPA and Sandia National Laboratories. Version 1.5.0 wrote the stored file.
Each fire is a pressure-dependent demand at the end of a short, wide pipe, which controls open and close. WNTR knows no volumes, so
a fire's end is read off one run and set for the next, the earliest first.
"""

import csv
import math
import pathlib
import sys

import wntr
from wntr.network import LinkStatus
from wntr.network.controls import Control, ControlAction, SimTimeCondition

HERE = pathlib.Path(__file__).parent
REQUIRED_PRESSURE = 20
FIRE_PRESSURE = 25
HOURS = [0, 1, 2, 3, 6]
STEP = 60


def table(name):
    return list(csv.DictReader((HERE / name).open()))


def switch(model, pipe, status, time):
    action = ControlAction(model.get_link(pipe), "status", status)
    model.add_control(f"{pipe}-{time}", Control(SimTimeCondition(model, "=", time), action))


def damaged_model():
    model = wntr.network.WaterNetworkModel(sys.argv[1])
    model.options.hydraulic.demand_model = "PDD"
    model.options.hydraulic.minimum_pressure = 0
    model.options.hydraulic.required_pressure = REQUIRED_PRESSURE
    model.options.time.duration = 3600 * HOURS[-1]
    model.options.time.hydraulic_timestep = STEP
    model.options.time.report_timestep = "ALL"
    for row in table("junctions.csv"):
        model.get_node(row["id"]).required_pressure = float(row["required_pressure_m"])
    for row in table("damage.csv"):
        if row["damage"] == "out-of-service":
            model.get_link(row["id"]).initial_status = LinkStatus.Closed
            continue
        model = wntr.morph.split_pipe(model, row["id"], "rest", "leak", split_at_point=float(row["position"]))
        area = math.pi / 4 * (float(row["diameter_mm"]) / 1000) ** 2
        model.get_node("leak").add_leak(model, area=area, discharge_coeff=1, start_time=0)
    return model


def run(ends):
    model = damaged_model()
    model.add_pattern("steady", [1])
    for fire in table("fires.csv"):
        name = "fire-" + fire["id"]
        start = round(3600 * float(fire["start_hour"]))
        elevation = model.get_node(fire["id"]).elevation
        model.add_junction(name, float(fire["flow_l_s"]) / 1000, "steady", elevation)
        model.get_node(name).required_pressure = FIRE_PRESSURE
        model.add_pipe(name, fire["id"], name, 0.1, 1, 140, initial_status="CLOSED" if start else "OPEN")
        if start:
            switch(model, name, LinkStatus.Open, start)
        if fire["id"] in ends:
            switch(model, name, LinkStatus.Closed, ends[fire["id"]])
    model.reset_initial_values()
    return model, wntr.sim.WNTRSimulator(model).run_sim(convergence_error=True).node["demand"]


def end_of(fire, flows):
    left = float(fire["volume_m3"])
    for time, later, flow in zip(flows.index, flows.index[1:], flows):
        if flow * (later - time) >= left:
            return round(time + left / flow)
        left -= flow * (later - time)


ends = {}
model, flows = run(ends)
pending = [fire for fire in table("fires.csv") if fire["volume_m3"]]
while pending:
    first = min(pending, key=lambda fire: end_of(fire, flows["fire-" + fire["id"]]))
    ends[first["id"]] = end_of(first, flows["fire-" + first["id"]])
    pending.remove(first)
    model, flows = run(ends)

customers = [name for name in model.junction_name_list if not name.startswith("fire-")]
with (HERE / "expected.csv").open("w") as out:
    print("quantity,hour,id,value", file=out)
    for hour in HOURS:
        got = flows.loc[3600 * hour]
        asked = {name: model.get_node(name).demand_timeseries_list.at(3600 * hour) for name in customers}
        print(f"si,{hour},,{got[customers].sum() / sum(asked.values()):.5f}", file=out)
        for name in (row["id"] for row in table("junctions.csv")):
            print(f"share,{hour},{name},{got[name] / asked[name]:.5f}", file=out)
        for name in (row["id"] for row in table("fires.csv")):
            print(f"fire_l_s,{hour},{name},{1000 * got['fire-' + name]:.3f}", file=out)
    for name, end in ends.items():
        print(f"hour_put_out,{HOURS[-1]},{name},{end / 3600:.4f}", file=out)
