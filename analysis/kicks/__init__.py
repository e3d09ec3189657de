"""Kicks from leg sensors: the default recogniser, the two published ones, phases and speed."""
