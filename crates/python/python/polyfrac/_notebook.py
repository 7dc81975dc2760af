"""A result as a notebook shows it."""

import base64
import html
from collections.abc import Mapping

from ._figure import Figure

# Tables keep the notebook's own style. Banners set both colours, so that they suit any theme.
_STYLE = """<style>
.polyfrac .banner { margin: .4em 0; padding: .3em .8em; border-left: 4px solid; max-width: 60em; }
.polyfrac .good { background: #e3f4ec; color: #005c43; }
.polyfrac .doubt { background: #fdf0d5; color: #6b4400; }
.polyfrac .bad { background: #fbdcd2; color: #8f2100; }
.polyfrac .note:not(:last-of-type) { display: none; }
.polyfrac table { margin: .6em 0; table-layout: auto; }
.polyfrac caption { text-align: left; font-weight: bold; white-space: nowrap; }
.polyfrac th, .polyfrac td { text-align: right; padding: .3em .6em; white-space: nowrap; }
.polyfrac .word { text-align: left; }
.polyfrac .marked { font-weight: bold; }
.polyfrac img { display: inline-block; max-width: 100%; margin: 0 1em 0 0; vertical-align: top; }
</style>"""


def card(title: str | None, summary: str, figures: Mapping[str, Figure]) -> str:
    """HTML with the pictures as PNG, which even an untrusted notebook shows."""
    heading = f"<p><b>{html.escape(title)}</b></p>" if title else ""
    images = "".join(_image(name, figure) for name, figure in figures.items())
    return f'<div class="polyfrac">{_STYLE}{heading}{summary}<div>{images}</div></div>'


def _image(name: str, figure: Figure) -> str:
    png, size = figure._repr_png_()
    source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    return f'<img alt="{name}" width="{size["width"]}" src="{source}">'
