"""Time the solver `network` against EPANET through wntr: python tests/benchmarks/networks.py [LINKS]

Both solve the same looped grid, with the same friction law. Ours is timed from dicts to the result.
wntr is timed from its finished model to its results, which includes writing and reading EPANET's files.
"""

import math
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np

import pipefriction as pf

# EPANET works in feet, with g = 32.2 ft/s2 and water of 1.1e-5 ft2/s.
AS_EPANET = {
    "correlation": "dunlop_1991",
    "gravity": 32.2 * 0.3048,
    "fluid": {"density": 1000, "kinematic_viscosity": 1.1e-5 * 0.3048**2},
}


def grid(links, seed=0):
    """About this many links, of varied length, bore and roughness, fed from a reservoir at each corner."""
    random = np.random.default_rng(seed)
    side = round(0.5 + math.sqrt(links / 2))
    nodes = [
        {"name": f"n{at}", "demand": random.uniform(0, 4 / side**2), "elevation": random.uniform(0, 20)}
        for at in range(side**2)
    ]
    for at in (0, side - 1, side**2 - side, side**2 - 1):
        nodes[at] = {"name": f"n{at}", "head": random.uniform(195, 200)}
    pairs = [(at, at + 1) for at in range(side**2) if (at + 1) % side]
    pairs += [(at, at + side) for at in range(side**2 - side)]
    pipes = random.uniform([50, 0.25, 1e-5], [300, 0.5, 1e-3], (len(pairs), 3)).tolist()
    return nodes, [
        {
            "name": f"l{at}",
            "start": f"n{start}",
            "end": f"n{end}",
            "pipes": [{"length": length, "diameter": diameter, "roughness": roughness}],
        }
        for at, ((start, end), (length, diameter, roughness)) in enumerate(zip(pairs, pipes, strict=True))
    ]


def epanet_model(nodes, links, accuracy=None):
    """Each link has one pipe, or a pump. A pipe with fittings is taken to have only a check valve."""
    import wntr

    model = wntr.network.WaterNetworkModel()
    options = model.options.hydraulic
    with warnings.catch_warnings(action="ignore"):
        options.headloss, options.inpfile_units = "D-W", "LPS"
    options.accuracy = accuracy or options.accuracy
    for node in nodes:
        if "head" in node:
            model.add_reservoir(node["name"], base_head=node["head"])
        else:
            model.add_junction(node["name"], base_demand=node["demand"], elevation=node["elevation"])
    for link in links:
        ends = link["name"], link["start"], link["end"]
        if pump := link.get("pump"):
            model.add_curve(link["name"], "HEAD", [(pump["flow_rate"], pump["head"])])
            model.add_pump(*ends, "HEAD", link["name"], speed=pump.get("speed", 1))
        else:
            [pipe] = link["pipes"]
            sizes = pipe["length"], pipe["diameter"], pipe["roughness"]
            model.add_pipe(*ends, *sizes, minor_loss=pipe.get("k", 0), check_valve="fittings" in pipe)
    return model


def run_epanet(model):
    import wntr

    with tempfile.TemporaryDirectory() as folder:
        return wntr.sim.EpanetSimulator(model).run_sim(str(Path(folder, "network")), convergence_error=True)


def best_time(function, repeats):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = function()
        times.append(time.perf_counter() - start)
    return min(times), result


def main(size):
    def solved(nodes, links, repeats):
        with warnings.catch_warnings(action="ignore"):
            return best_time(lambda: pf.solve("network", nodes=nodes, links=links, **AS_EPANET), repeats)

    nodes, links = grid(size)
    ours, result = solved(nodes, links, 5)
    model = epanet_model(nodes, links)
    theirs, epanet = best_time(lambda: run_epanet(model), 3)
    miss = (result.node_table["head"] / epanet.node["head"].iloc[0] - 1).abs().max()
    print(f"{len(links):,} links: {ours:.3f} s in {result.iterations} steps; wntr {theirs:.3f} s")
    print(f"  ours / wntr = {ours / theirs:.2f} (target: at most 1); heads agree to {miss:.1e}")
    nodes, links = grid(10 * size)
    larger, result = solved(nodes, links, 3)
    print(f"{len(links):,} links: {larger:.3f} s in {result.iterations} steps")
    print(f"  over the smaller = {larger / ours:.1f} (target: at most 20)")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 10_000)
