"""What is drawn over a clip, and where."""

from dataclasses import dataclass

from PIL import Image

from media.lettering import INK, LIME, WHITE, at_most, column, plate, row, text
from media.scene import Canvas, Scene, even


@dataclass(frozen=True)
class Sticker:
    picture: Image.Image
    x: int
    y: int


def speed_box(scene: Scene) -> Sticker | None:
    caption, canvas = scene.caption, scene.canvas
    if not caption.headline:
        return None
    unit_px = _unit_px(canvas)
    signature = scene.style == "signature"
    ground, ink = (LIME, INK) if signature else (INK, WHITE)
    words = [text(caption.headline, 12 * unit_px, ink)]
    if caption.unit:
        words.append(text(caption.unit, 5.5 * unit_px, ink))
    plates = [plate(row(*words, gap_px=2 * unit_px), ground, slanted=signature)]
    if caption.detail:
        detail = text(caption.detail, 4 * unit_px, WHITE, "medium")
        plates.insert(0, plate(detail, INK, opacity=0.85, slanted=signature))
    box = at_most(column(*plates, gap_px=0.7 * unit_px), canvas.width - 12 * unit_px)
    return Sticker(box, even(6 * unit_px), even(canvas.height - _clear_px(canvas) - box.height))


def name_tag(scene: Scene) -> Sticker | None:
    if not scene.caption.label.strip():
        return None
    canvas, unit_px = scene.canvas, _unit_px(scene.canvas)
    tag = plate(text(scene.caption.label, 5 * unit_px, WHITE), INK, opacity=0.85)
    tag = at_most(tag, canvas.width - 12 * unit_px)
    return Sticker(tag, even(6 * unit_px), even(0.7 * _clear_px(canvas)))


def _unit_px(canvas: Canvas) -> float:
    return min(canvas.width, canvas.height) / 100


def _clear_px(canvas: Canvas) -> float:
    """The margin to keep free. Phone apps lay their own buttons over the ends of a tall video."""
    return canvas.height * (0.18 if canvas.height > canvas.width else 0.08)
