"""Who publishes an edition, and under which version."""

from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

# The title is that of the preprint of July 1998.
METHOD: dict[str, Any] = {
    "author": ("Almeida", "J. B."),
    "title": "A General Method for the Determination of Matrix Coefficients for High Order Optical System Modelling",
    "journal": "Journal of the Optical Society of America A",
    "volume": 16,
    "issue": "3",
    "pages": (596, 601),
    "year": 1999,
    "doi": "10.1364/JOSAA.16.000596",
}


@dataclass(frozen=True)
class Imprint:
    """The defaults are those of a draft: a version below 1.0.0 promises nothing."""

    title: str = "Coefficient tables made with raymatrix"
    version: str = "0.0.0"
    authors: tuple[str, ...] = ("the makers of this edition",)
    date: str = ""
    license: str = ""
    doi: str = ""

    @property
    def numbers(self) -> tuple[int, ...]:
        return tuple(map(int, self.version.split(".")))

    @property
    def moment(self) -> datetime:
        """The time stamp of every file that needs one; the earliest that a zip file allows if there is no date."""
        return datetime.fromisoformat(max(self.date, "1980-01-01")).replace(tzinfo=UTC)
