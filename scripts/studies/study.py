"""What a study consists of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .deck import Job
from .drawing import Panel
from .results import Results


@dataclass(frozen=True)
class Figure:
    """One result of a job, beside the value that the paper prints, if it does."""

    job: str
    quantity: str
    value: float
    paper: float | None = None


@dataclass(frozen=True)
class Study:
    summary: str
    # The argument asks for the coarse version.
    jobs: Callable[[bool], Sequence[Job]]
    figures: Callable[[Results], Sequence[Figure]]
    panels: Callable[[Sequence[Results]], Sequence[Panel]]
