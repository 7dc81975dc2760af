"""Ctrl-C and the GIL."""

import pytest
from parts import python

# Each takes minutes or more, unless it is interrupted.
WORK = {
    "solve": "polyfrac.solve(holes, tolerance=1e-9)",
    "grow": "polyfrac.grow({**sheet, 'growth': {'step': 0.01, 'steps': 100_000}})",
    "sweep": "list(polyfrac.sweep(holes, {'a': [0.3, 0.4]}, tolerance=1e-9))",
}

SCRIPT = """
import signal, threading, time
import polyfrac

sheet = polyfrac.example("fatigue-life").to_dict()
holes = {
    "plane": "stress",
    "parameters": {"a": 0.3},
    "material": {"E": 1, "nu": 0.3},
    "body": {"rectangle": [[-1, -1], [15, 15]]},
    "hole": [{"rectangle": [[i, j], [f"{i}+a", j + 0.3]]} for i in range(15) for j in range(15)],
    "load": [{"on": ["top", "bottom"], "pressure": -1}],
}

def interrupt():
    # This thread gets nowhere unless the work has let go of the GIL.
    start = time.process_time()
    while time.process_time() < start + 0.3:
        time.sleep(0.01)
    signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=interrupt, daemon=True).start()
try:
    WORK
except KeyboardInterrupt:
    print("interrupted")
print(polyfrac.solve(sheet).converged)

# The work that was called off must end too.
while True:
    before = time.process_time()
    time.sleep(0.5)
    if time.process_time() < before + 0.005:
        break
print(round(time.process_time()))
"""


@pytest.mark.parametrize("name", WORK)
def test_ctrl_c_ends_the_work_and_leaves_the_package_usable(name: str) -> None:
    interrupted, converged, seconds = python("-c", SCRIPT.replace("WORK", WORK[name])).split()
    assert (interrupted, converged) == ("interrupted", "True")
    print(seconds)
