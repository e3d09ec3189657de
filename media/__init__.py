"""Footage and moments in, clips and reels out. Knows nothing of Django or sensors."""
