"""Sweeps on a dask cluster of worker processes, and the example that uses one."""

import math
import os
import runpy
import signal
from collections.abc import Iterator

import pytest
from dask.distributed import Client, LocalCluster
from parts import ROOT, bar, python
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

import polyfrac

EXAMPLE = ROOT / "examples/python/probabilistic_fatigue.py"


@pytest.fixture
def client(tmp_path: os.PathLike[str]) -> Iterator[Client]:
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        # Even with no dashboard, the scheduler serves its health on a port, by default a fixed one.
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        local_directory=str(tmp_path),
    )
    with cluster, Client(cluster) as client:
        yield client


def test_no_row_is_lost_or_doubled_when_a_worker_is_killed(client: Client) -> None:
    count, rows, killed = 600, [], None
    pids = client.run(os.getpid)
    assert len({os.getpid(), *pids.values()}) == 3
    sweep = polyfrac.sweep(
        bar(analysis={"cells": 200, "order": 2}),
        {"p": range(1, count + 1)},
        executor=client.get_executor(),
        batch_size=5,
        max_pending=40,
    )
    for row in sweep.rows():
        rows.append(row)
        if killed is None and len(rows) >= count // 4:
            # Only a worker with batches in hand puts any at risk.
            killed = next((worker for worker, keys in client.processing().items() if keys), None)
            if killed is not None:
                os.kill(pids[killed], signal.SIGKILL)
    assert killed is not None and killed not in client.nthreads()
    assert [row["p"] for row in rows] == list(range(1, count + 1))
    assert [row["mid.sxx"] for row in rows] == approx(range(1, count + 1))


def test_the_example_gives_the_lives_of_the_handbook(client: Client) -> None:
    def handbook(a: float, S: float, C: float, toughness: float) -> float:
        def k(a: float) -> float:
            """Tada's formula for an edge crack, which is good to 0.5%."""
            t = math.pi * a / 200
            shape = (0.752 + 2.02 * a / 100 + 0.37 * (1 - math.sin(t)) ** 3) / math.cos(t)
            return S * math.sqrt(200 * math.tan(t)) * shape

        return quad(lambda a: 1 / (C * k(a) ** 3), a, brentq(lambda a: k(a) - toughness, 1, 99))[0]

    example = runpy.run_path(str(EXAMPLE))
    expected = [handbook(**sample) for sample in example["draw"](8, 1)]
    assert example["lives"](8, 1, client.get_executor()) == approx(expected, rel=0.02)

    here = python(EXAMPLE, "--samples", "4")
    assert "P(fracture by 100000 cycles)" in here
    assert python(EXAMPLE, "--samples", "4", "--scheduler", client.scheduler.address) == here
