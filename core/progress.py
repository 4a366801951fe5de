"""Progress and cancellation for long computations."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from .errors import Cancelled


@dataclass(frozen=True)
class Progress:
    """A computation's link to whoever is waiting for it. The default is never cancelled."""

    is_cancelled: Callable[[], bool] = lambda: False

    def check(self) -> None:
        """Raise `Cancelled` if the result is no longer wanted."""
        if self.is_cancelled():
            raise Cancelled


UNWATCHED = Progress()
