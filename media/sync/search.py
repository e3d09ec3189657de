"""Try every offset at every drift coarsely, and return the promising clocks on a fine grid."""

from dataclasses import dataclass

import numpy as np

from media.sync.evidence import Floats, Track, kick_evidence
from media.sync.onsets import Onsets

MAX_DRIFT = 0.012
USUAL_DRIFT = 250e-6  # the scale of quartz clocks' disagreement
USUAL_SHARE = 0.9  # the rest, such as sensors that count a nominal rate, may be anywhere

CELL_S = 0.08
CELL_SCATTER_S = 0.06
MAX_CELL_DRIFT = 400e-6
CELLS_KEPT = 1500
OFFSETS_PER_CELL = 5
DRIFTS_PER_CELL = 3


@dataclass(frozen=True, eq=False)
class Candidates:
    """Clocks that each stand for a small patch of all possible ones."""

    offsets_s: Floats
    drifts: Floats
    log_priors: Floats  # the chance of each patch, before anything is heard

    def video_s(self, sensor_s: Floats) -> Floats:
        """Where each clock puts each time: (clocks, times)."""
        return np.outer(1 + self.drifts, sensor_s) + self.offsets_s[:, None]


def find_candidates(kicks_s: Floats, onsets: Onsets) -> Candidates:
    span_s = max(kicks_s[-1] - kicks_s[0], 1.0)
    middle_s = (kicks_s[0] + kicks_s[-1]) / 2
    # From one drift to the next, the first and the last kick move by one cell.
    cell_drift = min(2 * CELL_S / span_s, MAX_CELL_DRIFT)
    middles_s, drifts = _best_cells(kicks_s - middle_s, onsets, cell_drift)

    within_s, within_drift = np.meshgrid(
        _subdivide(CELL_S, OFFSETS_PER_CELL), _subdivide(cell_drift, DRIFTS_PER_CELL)
    )
    middles_s = np.add.outer(middles_s, within_s).ravel()
    drifts = np.add.outer(drifts, within_drift).ravel()
    offset_chance = CELL_S / OFFSETS_PER_CELL / (onsets.duration_s + span_s)
    drift_chances = _drift_density(drifts) * cell_drift / DRIFTS_PER_CELL
    return Candidates(
        middles_s - middle_s * (1 + drifts), drifts, np.log(offset_chance * drift_chances)
    )


def _best_cells(from_middle_s: Floats, onsets: Onsets, cell_drift: float) -> tuple[Floats, Floats]:
    """The best cells, as the video time of the kicks' middle and the drift."""
    reach = int(np.ceil(from_middle_s[-1] * (1 + MAX_DRIFT + cell_drift) / CELL_S)) + 1
    evidence = kick_evidence(Track.of(onsets, CELL_SCATTER_S, step_s=CELL_S).odds, share_heard=0.5)
    padded = np.pad(evidence, 2 * reach)
    cell_count = len(evidence) + 2 * reach

    steps = int(np.ceil(MAX_DRIFT / cell_drift))
    best = np.zeros((0, 3))  # score, video time, drift
    floor = -np.inf
    for drift in sorted(np.arange(-steps, steps + 1) * cell_drift, key=abs):
        scores = np.full(cell_count, np.log(_drift_density(drift)), np.float32)
        for start in reach + np.rint(from_middle_s * (1 + drift) / CELL_S).astype(int):
            scores += padded[start : start + cell_count]
        cells = np.flatnonzero(scores > floor)
        found = [scores[cells], (cells - reach) * CELL_S, np.full(len(cells), drift)]
        best = np.vstack([best, np.column_stack(found)])
        if len(best) > CELLS_KEPT:
            best = best[np.argpartition(-best[:, 0], CELLS_KEPT)[:CELLS_KEPT]]
            floor = float(best[:, 0].min())
    return best[:, 1], best[:, 2]


def _drift_density(drifts: Floats) -> Floats:
    usual = np.exp(-np.abs(drifts) / USUAL_DRIFT) / (2 * USUAL_DRIFT)
    return USUAL_SHARE * usual + (1 - USUAL_SHARE) / (2 * MAX_DRIFT)


def _subdivide(width: float, parts: int) -> Floats:
    return (np.arange(parts) - (parts - 1) / 2) * width / parts
