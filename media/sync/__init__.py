"""Line a camera's clock up with known kick times: by the sound track, or by marked frames."""

from media.sync.marks import from_marks
from media.sync.matching import Sync, match
from media.sync.onsets import Onsets, listen

__all__ = ["Onsets", "Sync", "from_marks", "listen", "match"]
