"""A one-line progress bar that works in terminals and notebooks."""

import sys

_WIDTH = 24
_TEXT_CHARACTERS = 48


class ProgressBar:
    """Draws on standard error, and wipes itself at the end. ``wanted=None`` draws only where somebody is watching."""

    def __init__(self, wanted: bool | None) -> None:
        is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._is_shown = is_watched if wanted is None else wanted
        self._line = ""

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *_: object) -> None:
        if self._line:
            print("\r" + " " * len(self._line), end="\r", file=sys.stderr, flush=True)

    def show(self, text: str, share: float) -> None:
        done = round(_WIDTH * share)
        line = f"[{'#' * done}{'.' * (_WIDTH - done)}] {share:4.0%} {text[:_TEXT_CHARACTERS]}".ljust(len(self._line))
        if self._is_shown and line != self._line:
            self._line = line
            print("\r" + line, end="", file=sys.stderr, flush=True)
