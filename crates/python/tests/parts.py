"""Problems with known answers."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[3]
EDGE_CRACK = ROOT / "examples/edge-crack-shear.toml"
# K_I and K_II of that problem, from fixtures/reference.json.
EDGE_CRACK_K = (34.04254, 4.53694)


def bar(**tables: Any) -> dict[str, Any]:
    """Its stress is (p, q, 0), and one cheap solve is exact."""
    return {
        "plane": "stress",
        "thickness": 2,
        "parameters": {"p": 1, "q": 0},
        "material": {"E": 100, "nu": 0.25},
        "body": {"rectangle": [[0, 0], [2, 1]]},
        "load": [
            {"on": ["left", "right"], "pressure": "-p"},
            {"on": ["top", "bottom"], "pressure": "-q"},
        ],
        "probe": [{"at": [1, 0.5], "name": "mid"}],
        "analysis": {"order": 1},
        **tables,
    }


def python(*arguments: str | Path, folder: Path | None = None) -> str:
    """What a new interpreter prints. A hang fails the test."""
    environment = os.environ | {"PYTHONUTF8": "1"}
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout
