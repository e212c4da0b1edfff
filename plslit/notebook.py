"""How the chapters present their results: style, tables and sliders.

These helpers need the ``book`` extra. They live in the package so that
a downloaded chapter runs without the rest of the repository.
"""

import base64
import html
import io
import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from IPython.display import HTML, Math, display
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from plslit._palette import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY

__all__ = ["equation", "quote", "slider", "table", "use_style"]


def use_style() -> None:
    """Give figures the book's colour-blind-safe style.

    The colours ``C0`` to ``C6`` become blue, vermilion, green, orange,
    pink, sky blue and grey. The white background reads in both themes.
    """
    plt.close(plt.figure())  # Let the notebook's backend set its own first.
    colours = [BLUE, RED, GREEN, ORANGE, PINK, SKY, GREY]
    plt.rcParams.update(
        {
            "axes.prop_cycle": cycler(color=colours),
            "axes.spines.right": False,
            "axes.spines.top": False,
            "axes.titlelocation": "left",
            "axes.titlesize": 10,
            "figure.constrained_layout.use": True,
            "figure.dpi": 170,
            "figure.facecolor": "white",
            "figure.figsize": (7.2, 3.1),
            "font.size": 9.5,
            "legend.fontsize": 9,
            "legend.frameon": False,
            "lines.linewidth": 1.6,
            "lines.markersize": 4,
        }
    )
    np.set_printoptions(precision=4, linewidth=75, suppress=True)


def quote(form: str, **values: Any) -> None:
    """Format numbers for the prose, which cites them with ``glue:text``."""
    # This is the output of myst_nb.glue, whose import would load all Sphinx.
    prefix = "application/papermill.record/"
    for name, value in values.items():
        display(
            {f"{prefix}text/plain": repr(format(value, form))},
            metadata={"scrapbook": {"name": name, "mime_prefix": prefix}},
            raw=True,
        )


def equation(left: str, right: Any) -> None:
    """Display a TeX left side equal to a sympy expression."""
    from sympy import latex

    display(Math(f"{left} = {latex(right)}"))


@dataclass(frozen=True, repr=False)
class _Table:
    header: list[str]
    rows: list[list[str]]

    def __repr__(self) -> str:
        return "\n".join(" | ".join(r) for r in [self.header, *self.rows])

    def _repr_html_(self) -> str:
        def row(tag: str, cells: list[str]) -> str:
            inner = (f"<{tag}>{html.escape(c)}</{tag}>" for c in cells)
            return f"<tr>{''.join(inner)}</tr>"

        body = "".join(row("td", cells) for cells in self.rows)
        return (
            f'<table class="results"><thead>{row("th", self.header)}</thead>'
            f"<tbody>{body}</tbody></table>"
        )


def table(columns: dict[str, str], rows: Iterable[Sequence[Any]]) -> None:
    """Display a table; ``columns`` maps each heading to a number format."""
    cells = [
        [
            value if isinstance(value, str) else format(value, form)
            for value, form in zip(row, columns.values(), strict=True)
        ]
        for row in rows
    ]
    display(_Table(list(columns), cells))


_SLIDER = """<div class="slider">
<img src="{source}" alt="{alt}" style="width: 100%">
<label>{label}: <output>{value}</output>
<input type="range" min="0" max="{last}" value="{start}" style="width: 100%"
 autocomplete="off" data-frames="{frames}" oninput="
  const [value, source] = JSON.parse(this.dataset.frames)[this.value];
  this.parentNode.querySelector('output').textContent = value;
  this.setAttribute('aria-valuetext', value);
  this.closest('.slider').querySelector('img').src = source;">
</label></div>"""


def slider(
    draw: Callable[[Any], Figure],
    values: Iterable[Any],
    *,
    label: str,
    alt: str,
    form: str = "g",
    start: int = 0,
) -> None:
    """Display the figure ``draw(value)`` under a slider over ``values``.

    Every frame is drawn now, so the slider works with no kernel behind
    it. ``start`` is the position of the frame that is shown first.
    """
    frames = []
    for value in values:
        figure, buffer = draw(value), io.BytesIO()
        figure.savefig(
            buffer, format="webp", dpi=150, pil_kwargs={"quality": 85}
        )
        plt.close(figure)
        image = base64.b64encode(buffer.getvalue()).decode()
        frames.append((format(value, form), f"data:image/webp;base64,{image}"))
    markup = _SLIDER.format(
        value=html.escape(frames[start][0]),
        source=frames[start][1],
        alt=html.escape(alt),
        label=html.escape(label),
        last=len(frames) - 1,
        start=start,
        frames=html.escape(json.dumps(frames)),
    )
    display(HTML(markup))
