"""The manual, and the types that the package declares."""

import doctest
import re
from pathlib import Path

from parts import EDGE_CRACK, ROOT, python

import polyfrac

MANUAL = (ROOT / "docs/python.md").read_text(encoding="utf-8")


def test_the_manual_runs_prints_what_it_says_and_type_checks(tmp_path: Path) -> None:
    code = "\n".join(re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL))
    (tmp_path / "part.toml").write_text(EDGE_CRACK.read_text())
    (tmp_path / "manual.py").write_text(code, encoding="utf-8")
    # The scheduler serves its health on a fixed port, and warns if another has taken it.
    free_port = 'host="127.0.0.1", scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}'
    code = code.replace("Client(", f"Client({free_port}, ")
    # A worker process would import a script again, but not a command.
    printed = python("-W", "error::UserWarning", "-c", code, folder=tmp_path).splitlines()
    promised = re.findall(r"print\(.*\)  # (.*)", code)
    assert len(promised) > 5 and [line for line in printed if line in promised] == promised
    python("-m", "mypy", "--config-file", ROOT / "mypy.ini", tmp_path / "manual.py", folder=ROOT)


def test_the_manual_names_all_that_is_public() -> None:
    assert [name for name in polyfrac.__all__ if not re.search(rf"\b{name}\b", MANUAL)] == []


def test_the_docstring_holds() -> None:
    assert doctest.testmod(polyfrac) == (0, 3)


def test_the_stub_matches_the_compiled_part() -> None:
    stubtest = ["-m", "mypy.stubtest", "--mypy-config-file", ROOT / "mypy.ini", "polyfrac._core"]
    assert "Success" in python(*stubtest, folder=ROOT)
