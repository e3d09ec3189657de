"""Standing, walking and running through a match, and the energy that they took."""

from analysis.activity.recognition import Activity, Span, recognise

__all__ = ["Activity", "Span", "recognise"]
