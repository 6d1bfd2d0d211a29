"""Results, and how a notebook or a console shows them."""

import base64
import json
from collections.abc import Sequence
from functools import cached_property
from html import escape
from typing import TYPE_CHECKING, Any

from . import _native

if TYPE_CHECKING:
    import pandas as pd

Row = dict[str, Any]


def _cell(value: object) -> str:
    if isinstance(value, float):
        # As on the command line, a probability is never rounded up to being likely, or certain.
        return f"{min(value, 0.49 if value < 0.5 else 0.99) if 0 < value < 1 else value:.2f}"
    return ", ".join(map(str, value)) if isinstance(value, list) else "" if value is None else str(value)


class _Result:
    def __init__(self, answer: _native.Answer) -> None:
        self._answer = answer

    @cached_property
    def _data(self) -> dict[str, Any]:
        return self.to_dict()

    def to_json(self) -> str:
        """The JSON that the command line gives."""
        return self._answer.json()

    def to_dict(self) -> dict[str, Any]:
        """The same, parsed."""
        return dict(json.loads(self.to_json()))

    def to_frame(self) -> "pd.DataFrame":
        """The result's table."""
        import pandas as pd

        return pd.DataFrame(self._rows())

    def to_svg(self, group: str | None = None) -> str:
        """The plot, with the bands of `group` shaded."""
        return self._answer.plot(group)

    @property
    def warnings(self) -> list[str]:
        """Doubts about the input, and what was assumed in reading it."""
        return list(self._data["warnings"])

    def _rows(self) -> list[Row]:
        raise NotImplementedError

    def _shown(self) -> tuple[list[Row], Sequence[str]]:
        """The rows to display, and the lines under them."""
        return self._rows(), ()

    def _display(self) -> tuple[list[list[str]], list[str]]:
        rows, notes = self._shown()
        table = [list(rows[0]), *([_cell(value) for value in row.values()] for row in rows)] if rows else []
        return table, [*notes, *(f"Warning: {warning}" for warning in self.warnings)]

    def __repr__(self) -> str:
        table, notes = self._display()
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
        return "\n".join([*lines, *notes])

    def _repr_html_(self) -> str:
        table, notes = self._display()
        rows = (
            "".join(f'<{tag} style="text-align:left">{escape(cell)}</{tag}>' for cell in row)
            for tag, row in zip(["th", *["td"] * len(table)], table, strict=False)
        )
        # As an image, the plot keeps its styles to itself.
        plot = base64.b64encode(self.to_svg().encode()).decode()
        return (
            f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"
            + "".join(f"<p>{escape(note)}</p>" for note in notes)
            + f'<img alt="The spectrum" style="max-width:100%" src="data:image/svg+xml;base64,{plot}">'
        )


class Interpretation(_Result):
    """The groups of one spectrum. `result["ESTER"]` is a probability, or None for UNKNOWN."""

    @cached_property
    def probabilities(self) -> dict[str, float | None]:
        """Every group, the most probable first."""
        return dict(self._answer.probabilities())

    @property
    def likely(self) -> list[str]:
        """The groups with a probability of 0.5 or more."""
        return [name for name, probability in self.probabilities.items() if (probability or 0) >= 0.5]

    def __getitem__(self, group: str) -> float | None:
        return self.probabilities[group.upper()]

    def __contains__(self, group: str) -> bool:
        raise TypeError("ask for `group in result.likely`, or `group in result.probabilities`")

    def explain(self, group: str) -> dict[str, Any]:
        """The evidence for and against one group."""
        return dict(json.loads(self._answer.explain(group))["groups"][0])

    def _rows(self) -> list[Row]:
        return [
            {
                "group": group["name"],
                "probability": group["probability"],
                "kind": group.get("kind", "group"),
                "parent": group.get("parent"),
                "reliability": group.get("reliability"),
                "common_only": group.get("common_only", False),
                "disputed": group.get("disputed", False),
            }
            for group in self._data["groups"]
        ]

    def _shown(self) -> tuple[list[Row], Sequence[str]]:
        def remarks(row: Row) -> list[str]:
            kind, reliability = row["kind"], row["reliability"]
            doubts = [] if reliability in (None, "validated") else [reliability]
            doubts += ["by the model, against the bands"] * row["disputed"]
            return [kind] * (kind != "group") + doubts + ["likely only because it is common"] * row["common_only"]

        rows = self._rows()
        likely = [row for row in rows if (row["probability"] or 0) >= 0.5]
        likely.sort(key=lambda row: (row["kind"] == "group", row["common_only"]))
        shown = [{"likely": row["group"], "probability": row["probability"], "": remarks(row)} for row in likely]
        unknown = [row["group"] for row in rows if row["probability"] is None]
        return shown, ["No group is likely."] * (not shown) + [f"UNKNOWN: {_cell(unknown)}"] * bool(unknown)


class Assignments(_Result):
    """What each peak of one spectrum is."""

    @property
    def text(self) -> str:
        """The line for a paper's experimental section."""
        return str(self._data["text"])

    @property
    def peaks(self) -> list[Row]:
        """Each peak with its `assignments`, the likeliest first."""
        return list(self._data["peaks"])

    def _rows(self) -> list[Row]:
        firsts = ((peak, (peak["assignments"] or [{}])[0]) for peak in self.peaks)
        return [
            {
                "position": peak["position"],
                "intensity": None if peak.get("intensity_assumed") else peak["intensity"],
                "width": None if peak.get("width_assumed") else peak["width"],
                **{name: first.get(name) for name in ("band", "group", "probability")},
            }
            for peak, first in firsts
        ]

    def _shown(self) -> tuple[list[Row], Sequence[str]]:
        return self._rows(), [self.text]


class Verification(_Result):
    """How well some structures fit one spectrum."""

    @property
    def structures(self) -> list[Row]:
        """Each structure with its `score`, `verdict`, `missing` and `unexpected`, in the order given."""
        return list(self._data["structures"])

    def _rows(self) -> list[Row]:
        columns = ("smiles", "rank", "score", "verdict", "missing", "unexpected")
        return [{name: structure[name] for name in columns} for structure in self.structures]

    def _shown(self) -> tuple[list[Row], Sequence[str]]:
        return self._rows(), [self._data["caveat"]]
