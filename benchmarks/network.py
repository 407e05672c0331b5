"""Exact reliability of grids at p = 0.9, beside graphillion and RePyability.

    pip install -r benchmarks/requirements-network.txt
    python benchmarks/network.py [corners] [all-nodes] [large] [refusal] [--quick]

relkit gets its links shuffled, and the peers get them in row order, graphillion's best.
Each solution runs in a fresh process on one thread; imports are not timed. Times are CPU times.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import time
from itertools import combinations

P = 0.9


def grid(k):
    """The links of a k by k grid in row order."""
    links = []
    for node in range(k * k):
        if (node + 1) % k:
            links.append((node, node + 1))
        if node + k < k * k:
            links.append((node, node + k))
    return links


def with_relkit():
    from relkit import network

    import networkx  # noqa: F401  # isort: skip  # relkit imports it on first use.

    def solve(links, terminals):
        rng = random.Random(1)
        shuffled = [rng.sample(link, 2) for link in rng.sample(links, len(links))]
        try:
            return network.reliability(shuffled, terminals, p=P)
        except network.TooLargeError:
            return None

    return solve


def with_graphillion():
    from graphillion import GraphSet

    def solve(links, terminals):
        GraphSet.set_universe(links, traversal="as-is")
        return GraphSet.reliability(dict.fromkeys(links, P), terminals)

    return solve


def with_repyability():
    from repyability import Network

    def solve(links, terminals):
        named = {f"link {i}": (a, b, 1 - P) for i, (a, b) in enumerate(links)}
        try:
            return float(Network(named, *terminals).sf())
        except NotImplementedError:
            return None

    return solve


SOLVERS = {"relkit": with_relkit, "graphillion": with_graphillion, "RePyability": with_repyability}


def peak_megabytes():
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset / 1e6
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def solve_here(solver, problem, size):
    links = list(combinations(range(size), 2)) if problem == "complete" else grid(size)
    nodes = sorted({node for link in links for node in link})
    solve = SOLVERS[solver]()
    start = time.process_time()
    value = solve(links, [nodes[0], nodes[-1]] if problem == "corners" else nodes)
    seconds = time.process_time() - start
    print(json.dumps({"value": value, "seconds": seconds, "megabytes": peak_megabytes()}))


def measure(solver, problem, size):
    command = [sys.executable, __file__, "--solve", solver, problem, str(size)]
    one_thread = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    run = json.loads(subprocess.check_output(command, env=one_thread))
    value = "refused" if run["value"] is None else f"{run['value']:.12f}"
    cost = f"{run['seconds']:8.2f} s {run['megabytes']:7.0f} MB"
    print(f"{problem:<10}{size:>3}  {solver:<12}{value:>15} {cost}", flush=True)
    return run


def target(text, is_met):
    print(f"  {'met' if is_met else 'MISSED'}: {text}", flush=True)
    return is_met


def compare(ours, peer, name, limit):
    ratio = ours["seconds"] / peer["seconds"]
    return [
        target(f"time is {ratio:.3f} of {name}'s (at most {limit})", ratio <= limit),
        target(f"agrees with {name} to 1e-11", abs(ours["value"] - peer["value"]) < 1e-11),
    ]


def solved(run):
    return target("solved in under 1 GB", run["value"] is not None and run["megabytes"] < 1000)


def corners(quick):
    ours = measure("relkit", "corners", 10)
    results = [solved(ours)]
    for peer in ["RePyability"] if quick else ["RePyability", "graphillion"]:
        results += compare(ours, measure(peer, "corners", 10), peer, 1)
    return results


def all_nodes(quick):
    ours = measure("relkit", "all-nodes", 10)
    return [solved(ours), *compare(ours, measure("graphillion", "all-nodes", 10), "graphillion", 2)]


def large(quick):
    results = [solved(measure("relkit", "corners", 12))]
    if not quick:
        measure("RePyability", "corners", 12)
    ours = measure("relkit", "all-nodes", 12)
    results.append(solved(ours))
    if not quick:
        results += compare(ours, measure("graphillion", "all-nodes", 12), "graphillion", 2)
    return results


def refusal(quick):
    results = []
    # 40 nodes are refused before the sweep; 14 only when their states reach the limit.
    for size in (40, 14):
        run = measure("relkit", "complete", size)
        is_met = run["value"] is None and run["seconds"] < 10 and run["megabytes"] < 1000
        results.append(target("refused within 10 s, in under 1 GB", is_met))
    return results


PARTS = {"corners": corners, "all-nodes": all_nodes, "large": large, "refusal": refusal}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; by default all")
    parser.add_argument("--quick", action="store_true", help="skip the peers' slowest runs")
    parser.add_argument("--solve", nargs=3, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.solve:
        return solve_here(*options.solve[:2], int(options.solve[2]))
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"unknown part: {', '.join(sorted(unknown))}")
    results = [met for part in options.parts or PARTS for met in PARTS[part](options.quick)]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
