"""An experiment's results. Every statistic in them comes from the program."""

import html
import math
import os
import pathlib
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


class Results:
    """The results of ``evaluate``, or of an experiment in a portal. Printed or shown in a notebook, they are a table."""

    def __init__(self, document: dict[str, Any], bundle: bytes | Callable[[], bytes]) -> None:
        self.document = document
        """The results document, as ``ridepricing run --json`` prints it."""
        self._bundle = bundle

    @property
    def answer(self) -> list[str]:
        """The sentences that answer the study's question, each from a test of the difference."""
        return [statement["sentence"] for statement in (self.document.get("answer") or {}).get("statements", [])]

    def frame(self) -> "pd.DataFrame":
        """A row for each cell, seed and metric: policy, algorithm, each varied setting, seed, metric, value."""
        seeds = self.document["seeds"]
        return self._tidy(
            ["seed", "metric", "value"],
            lambda name, metric: [[seed, name, value] for seed, value in zip(seeds, metric["values"], strict=True)],
        )

    def summary(self) -> "pd.DataFrame":
        """A row for each cell and metric, with its mean and the low and high of its 95 % interval."""
        return self._tidy(["metric", "mean", "low", "high"], lambda name, metric: [[name, metric["mean"], metric["low"], metric["high"]]])

    def table(self) -> "pd.DataFrame":
        """For reading: metrics by cells, as the text of a mean and half its 95 % interval."""
        import pandas as pd

        cells = self.document["cells"]
        names = list(dict.fromkeys(name for cell in cells for name in cell["metrics"]))
        rows = [[_estimate(cell["metrics"].get(name)) for cell in cells] for name in names]
        return pd.DataFrame(rows, index=names, columns=[_label(cell) for cell in cells])

    def bundle(self) -> bytes:
        """The zip file that a portal imports: all runs, with their series, maps and trained policies."""
        return self._bundle if isinstance(self._bundle, bytes) else self._bundle()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the bundle, to upload it later."""
        pathlib.Path(path).write_bytes(self.bundle())

    def __repr__(self) -> str:
        return "\n".join([self.document["name"], *self.answer, "", self.table().to_string(), "", *self._notes()])

    def _repr_html_(self) -> str:
        def paragraphs(lines: list[str]) -> str:
            return "".join(f"<p>{html.escape(line)}</p>" for line in lines)

        # The classes keep notebooks from reading dollar signs as mathematics.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><h4>{html.escape(self.document["name"])}</h4>{paragraphs(self.answer)}'
            f"{self.table().to_html(border=0)}<small>{paragraphs(self._notes())}</small></div>"
        )

    def _notes(self) -> list[str]:
        document = self.document
        over = (document.get("intervals") or {}).get("over", f"{len(document['seeds'])} seeds")
        spread = "One seed, so no intervals" if len(document["seeds"]) == 1 else f"Means ± 95 % intervals over {over}"
        demand = f"trips {document['dataHash'][:12]}" if document["dataHash"] else "synthetic demand"
        credit = (document.get("roads") or {}).get("credit")
        return [
            f"{spread}; {demand}." + (f" Map data {credit}." if credit else ""),
            *(f"Warning: {warning['text']}" for warning in document.get("warnings", [])),
            *(f"{failure['cell']}, seed {failure['seed']} failed: {failure['cause']}" for failure in document["failures"]),
        ]

    def _tidy(self, headings: list[str], rows_of: Callable[[str, dict[str, Any]], list[list[Any]]]) -> "pd.DataFrame":
        import pandas as pd

        cells = self.document["cells"]
        paths = list(dict.fromkeys(path for cell in cells for path in cell["settings"]))
        rows = [
            [cell["policy"], cell["algorithm"], *(_hashable(cell["settings"].get(path)) for path in paths), *row]
            for cell in cells
            for name, metric in cell["metrics"].items()
            for row in rows_of(name, metric)
        ]
        numbers = headings[headings.index("metric") + 1 :]
        return pd.DataFrame(rows, columns=["policy", "algorithm", *paths, *headings]).astype(dict.fromkeys(numbers, float))


def _hashable(setting: object) -> object:
    """Lists and maps become text, so that a frame can be grouped by them."""
    return str(setting) if isinstance(setting, list | dict) else setting


def _label(cell: dict[str, Any]) -> str:
    return ", ".join([cell["policy"], *(f"{path.partition('.')[2]} {value}" for path, value in cell["settings"].items())])


def _estimate(metric: dict[str, Any] | None) -> str:
    """Four digits of the mean, and as many decimals in the interval."""
    if metric is None or metric["mean"] is None:
        return "n/a"
    mean = metric["mean"]
    decimals = min(6, max(0, 3 - math.floor(math.log10(abs(mean))))) if mean else 0
    spread = "" if metric["low"] is None or metric["high"] is None else f" ± {(metric['high'] - metric['low']) / 2:,.{decimals}f}"
    return f"{mean:,.{decimals}f}{spread}"
