"""Ctrl-C and the GIL."""

import pytest
from parts import python

# The solve takes some thirty times as long as the wait for the signal. The growth takes an hour,
# so a signal that is heard only afterwards fails the test as a hang.
WORK = {
    "solve": "polyfrac.solve(holes, tolerance=1e-9)",
    "grow": "polyfrac.grow(endless)",
    "sweep": "list(polyfrac.sweep(endless, {'S': range(50, 99)}, grow=True))",
}

SCRIPT = """
import signal, threading, time
import polyfrac

sheet = polyfrac.example("fatigue-life").to_dict()
endless = {**sheet, "growth": {"step": 0.01, "steps": 100_000}}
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
    while time.process_time() < start + 0.3:
        time.sleep(0.01)
    signal.raise_signal(signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
start = time.process_time()
threading.Thread(target=interrupt, daemon=True).start()
try:
    WORK
except KeyboardInterrupt:
    print("interrupted")
print(polyfrac.solve(sheet).converged)

# The work that was called off must end too, or this never does.
while True:
    before = time.process_time()
    time.sleep(0.5)
    if time.process_time() < before + 0.005:
        break
"""


@pytest.mark.parametrize("name", WORK)
def test_ctrl_c_ends_the_work_and_leaves_the_package_usable(name: str) -> None:
    assert python("-c", SCRIPT.replace("WORK", WORK[name])).split() == ["interrupted", "True"]
