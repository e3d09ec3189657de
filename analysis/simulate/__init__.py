"""Simulated players, for what no real recording offers: two feet, 1000 Hz and known speeds."""

from analysis.simulate.plan import ACTIVITIES, PlannedKick, Span
from analysis.simulate.session import Simulation, simulate_player

__all__ = ["ACTIVITIES", "PlannedKick", "Simulation", "Span", "simulate_player"]
