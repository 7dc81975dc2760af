"""The scatter in the fatigue life of an edge-cracked strip, by Monte Carlo.

Each sample draws a flaw, a load, a growth rate and a toughness, and grows its crack to fracture.
The distributions are made up, but typical of an aluminium alloy. Units: mm, N, MPa.

    python probabilistic_fatigue.py --samples 1000                  on the cores of this machine
    python probabilistic_fatigue.py --samples 1000 --workers 4      on a local dask cluster
    python probabilistic_fatigue.py --scheduler tcp://HOST:8786     on a cluster that is running
"""

import argparse
import math
from collections.abc import Iterator
from concurrent.futures import Executor

import numpy as np
from numpy.typing import NDArray

import polyfrac

STRIP = {
    "title": "Edge-cracked strip",
    "plane": "stress",
    "parameters": {"W": 100, "a": 1, "S": 80, "C": 2e-12, "toughness": 1000},
    "material": {"E": 72e3, "nu": 0.33},
    "body": {"rectangle": [[0, "-2*W"], ["W", "2*W"]]},
    "crack": [{"points": [[0, 0], ["a", 0]]}],
    "load": [{"on": ["top", "bottom"], "pressure": "-S"}],
    "growth": {"step": 1.5, "steps": 100, "paris": {"C": "C", "m": 3}, "K_Ic": "toughness"},
    "analysis": {"tolerance": 1e-3},
}


def draw(count: int, seed: int) -> Iterator[dict[str, float]]:
    """Samples, made one by one as the sweep asks for them."""
    rng = np.random.default_rng(seed)
    for _ in range(count):
        yield {
            "a": rng.lognormal(math.log(1.0), 0.4),
            "S": rng.normal(80, 6),
            "C": rng.lognormal(math.log(2e-12), 0.25),
            "toughness": rng.normal(1000, 70),
        }


def lives(count: int, seed: int, executor: Executor | None) -> NDArray[np.float64]:
    """The cycles to fracture of each sample."""
    found = []
    for case in polyfrac.sweep(STRIP, cases=draw(count, seed), grow=True, executor=executor):
        # Leaving a sample out would bias the statistics, so any without a life ends the study.
        growth = case.result.growth
        if growth is None or growth.stop != "toughness" or not case.result.converged:
            raise SystemExit(f"no life for {case}")
        found.append(growth.cycles)
    return np.array(found)


def report(cycles: NDArray[np.float64], service: float) -> None:
    for share in (1, 10, 50, 90):
        print(f"{share:2}% have broken by {np.percentile(cycles, share):8.0f} cycles")
    # Wilson's interval, which holds for small probabilities too.
    n, p, z = cycles.size, np.mean(cycles < service), 1.96
    spread = z * math.sqrt(p * (1 - p) / n + (z / (2 * n)) ** 2)
    low, high = ((p + z**2 / (2 * n) + sign * spread) / (1 + z**2 / n) for sign in (-1, 1))
    print(f"P(fracture by {service:.0f} cycles) = {p:.4f}, 95% within {abs(low):.4f} to {high:.4f}")


def main() -> None:
    parser = argparse.ArgumentParser(description="Fatigue life of a strip, by Monte Carlo")
    parser.add_argument("--samples", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--service", type=float, default=1e5, help="the cycles to survive")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, help="start a dask cluster of this many processes")
    where.add_argument("--scheduler", help="the address of a dask scheduler")
    args = parser.parse_args()
    if args.samples < 1:
        parser.error("--samples must be at least 1")
    if args.workers is None and args.scheduler is None:
        report(lives(args.samples, args.seed, None), args.service)
        return

    from dask.distributed import Client

    local = {"n_workers": args.workers, "threads_per_worker": 1, "dashboard_address": None}
    with Client(args.scheduler) if args.scheduler else Client(**local) as client:
        report(lives(args.samples, args.seed, client.get_executor()), args.service)


if __name__ == "__main__":
    main()
