"""Pictures."""

import os
from pathlib import Path
from typing import Any

from . import _core
from ._errors import refusal


class Figure:
    """A picture, which shows itself in a notebook."""

    def __init__(self, picture: _core.Picture | tuple[str, bytes]) -> None:
        self._picture = picture

    def svg(self) -> str:
        """The picture as SVG."""
        return self._picture[0] if isinstance(self._picture, tuple) else self._picture.svg()

    def png(self) -> bytes:
        """The picture as PNG, with two pixels each way for one of the SVG."""
        return self._picture[1] if isinstance(self._picture, tuple) else self._picture.png()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a file whose name ends in `.svg` or `.png`."""
        suffix = Path(path).suffix.lower()
        if suffix not in (".svg", ".png"):
            raise refusal(f"cannot save a figure as {path}", help="end the name in .svg or .png")
        Path(path).write_bytes(self.svg().encode() if suffix == ".svg" else self.png())

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        png = self.png()
        # The width is the first field of the first chunk.
        return png, {"width": int.from_bytes(png[16:20], "big") // 2}

    def __reduce__(self) -> tuple[Any, ...]:
        return Figure, ((self.svg(), self.png()),)

    def __repr__(self) -> str:
        return "<polyfrac.Figure>"
