"""A finished clip and its poster, in the cache."""

import json
from dataclasses import dataclass
from pathlib import Path

from PIL import Image

from media.footage import encoding
from media.footage.process import check_ffmpeg
from media.reel.cache import holds, key_of
from media.vision.picture import Picture

# Raise this whenever the same scene or card would look or sound different.
RENDER_VERSION = 4

_JPEG_COMMENT, _JPEG_TABLES = b"\xff\xfe", b"\xff\xdb"


@dataclass(frozen=True)
class Findings:
    """What cutting learnt of the footage. It rides in the poster's comment, so that whoever has
    fetched a clip's two files need not look at the footage again."""

    picture: Picture | None = None
    is_still: bool = False


@dataclass(frozen=True)
class Clip:
    key: str
    path: Path
    poster: Path
    frame_count: int
    opening: Path | None = None  # other pictures for its first frames, up to a key frame

    @classmethod
    def made_of(cls, ingredients: object, frame_count: int, cache: Path) -> "Clip":
        """Where the clip belongs in the cache, whether or not it is there yet."""
        key = key_of([RENDER_VERSION, check_ffmpeg(), encoding.SETTINGS, ingredients])
        return cls(key, cache / f"{key}.mp4", cache / f"{key}.jpg", frame_count)

    def is_cached(self) -> bool:
        return holds(self.path, self.poster)

    def take(self, video: Path, poster: Path, findings: Findings | None = None) -> None:
        if findings:
            poster.write_bytes(_commented(poster.read_bytes(), findings))
        poster.replace(self.poster)
        video.replace(self.path)

    def findings(self) -> Findings:
        with Image.open(self.poster) as poster:
            picture, is_still = json.loads(poster.info["comment"])
        return Findings(picture and Picture.from_json(picture), is_still)


def _commented(jpeg: bytes, findings: Findings) -> bytes:
    picture = findings.picture and findings.picture.to_json()
    comment = json.dumps([picture, findings.is_still], default=float).encode()
    head, tables, rest = jpeg.partition(_JPEG_TABLES)
    return head + _JPEG_COMMENT + (len(comment) + 2).to_bytes(2) + comment + tables + rest
