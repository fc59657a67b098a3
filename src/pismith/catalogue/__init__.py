"""The atlas: every formula in reach. (The package cannot be named after the function ``atlas``.)"""

from pismith.catalogue.entries import Entry
from pismith.catalogue.survey import atlas

__all__ = ["Entry", "atlas"]
