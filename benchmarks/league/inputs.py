"""A simulated match: looped footage, a sound track with everyone's strikes, and two feet each."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from analysis.readers import write_csv
from analysis.simulate import PlannedKick, simulate_player
from benchmarks.reel import ffmpeg, footage
from media.sync.onsets import RATE_HZ
from tests.media.sync import soundtrack

NAMES = (
    *("Ada", "Ben", "Cleo", "Dev", "Eli", "Fay", "Gus", "Hana"),
    *("Ivo", "Jude", "Kit", "Lena", "Milo", "Nia", "Otto", "Pia"),
)
KICKS_PER_MINUTE = 2 / 3
FEWEST_KICKS = 20
SLOT_S = 4  # each kick falls in the first second of a slot of its own


@dataclass(frozen=True)
class Inputs:
    footage: Path
    sensors: dict[str, list[Path]]  # by player


def prepare(work, minutes, players, rate_hz):
    folder = work / f"{minutes}min-{players}players"
    (folder / f"{rate_hz}hz").mkdir(parents=True, exist_ok=True)
    kicks_s = [_kick_times_s(seed, minutes) for seed in range(players)]
    sensors = {
        name: _sensor_files(folder / f"{rate_hz}hz", seed, kicks_s[seed], minutes, rate_hz)
        for seed, name in enumerate(NAMES[:players])
    }
    return Inputs(_film(work, folder / "match.mp4", np.concatenate(kicks_s), minutes), sensors)


def _kick_times_s(seed, minutes):
    rng = np.random.default_rng(seed)
    slots_s = np.arange(2 * SLOT_S, minutes * 60 - 2 * SLOT_S, SLOT_S)
    count = max(FEWEST_KICKS, round(minutes * KICKS_PER_MINUTE))
    return np.sort(rng.choice(slots_s, count, replace=False)) + rng.random(count)


def _sensor_files(folder, seed, kicks_s, minutes, rate_hz):
    """The sensors began before the camera, and nothing but the sound says by how much."""
    paths = [folder / f"{NAMES[seed]} {side}.csv" for side in ("left", "right")]
    if not all(path.exists() for path in paths):
        lead_s = 10 + 3.7 * seed
        kicks = [
            PlannedKick(time_s + lead_s, "side_foot" if number % 3 else "full_instep")
            for number, time_s in enumerate(kicks_s)
        ]
        player = simulate_player(seed, minutes * 60 + lead_s, rate_hz=rate_hz, kicks=kicks)
        for path, sensor in zip(paths, player.sensors, strict=True):
            write_csv(sensor.recording, folder / "draft.csv")
            (folder / "draft.csv").rename(path)
    return paths


def _film(work, path, kicks_s, minutes):
    if not path.exists():
        raw, draft = path.with_name("sound.raw"), path.with_name("draft.mp4")
        _sound(kicks_s, minutes * 60).tofile(raw)
        ffmpeg(
            *["-stream_loop", minutes - 1, "-i", footage(work, None, 1)],
            *["-f", "f32le", "-ar", RATE_HZ, "-i", raw, "-map", "0:v", "-map", "1:a"],
            *["-c:v", "copy", "-ar", 48_000, "-ac", 2, "-aac_coder", "fast", draft],
        )
        raw.unlink()
        draft.rename(path)
    return path


def _sound(kicks_s, duration_s):
    rng = np.random.default_rng(0)
    sound = soundtrack.background(rng, duration_s)
    for contact_s in kicks_s:
        soundtrack.add_strike(rng, sound, contact_s, distance_m=rng.uniform(5, 40))
    for start_s in rng.uniform(0, duration_s, duration_s // 5):
        soundtrack.add(sound, start_s, soundtrack.shout(rng) / rng.uniform(3, 40))
    return sound
