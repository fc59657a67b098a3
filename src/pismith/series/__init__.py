"""The series as a value: its term ratio, its convergence, and rigorous digits of its sum.

One contract holds throughout: a ball contains the true value.
"""

from pismith.series.rational import RationalFunction
from pismith.series.summation import sum_ball
from pismith.series.terms import BaseTerm, Series

__all__ = ["BaseTerm", "RationalFunction", "Series", "sum_ball"]
