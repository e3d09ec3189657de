"""Sensor files in, events out. Knows nothing of Django or video."""
