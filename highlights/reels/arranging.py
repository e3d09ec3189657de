"""Dropping and reordering clips, one press of a button at a time."""

from highlights.reels import services
from highlights.reels.models import Clip, Reel


def arranged_clips(reel: Reel) -> list[Clip]:
    """The last cut's clips as they were asked for since, so that a change shows at once."""
    if reel.wide is None:
        return []
    clips = reel.wide.clips.select_related("appearance__player", "appearance__match")
    kept = [clip for clip in clips if clip.key not in reel.dropped]
    if reel.wide.is_current:
        return kept
    places = {key: place for place, key in enumerate(reel.order)}
    return sorted(kept, key=lambda clip: places.get(clip.key, len(places)))


def apply_move(reel: Reel, move: str, key: str) -> None:
    """A move that no longer makes sense, as from a page left open, does nothing."""
    keys = [clip.key for clip in arranged_clips(reel)]
    if move == "reset":
        services.reset_arrangement(reel)
    elif move == "drop" and key in keys:
        services.arrange(reel, drop=[key])
    elif move in ("earlier", "later") and key in keys:
        place = keys.index(key) + (1 if move == "later" else -1)
        keys.remove(key)
        keys.insert(max(place, 0), key)
        services.arrange(reel, order=keys)
