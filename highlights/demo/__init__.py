"""The demo: a made-up club, with simulated sensor files and drawn footage."""
