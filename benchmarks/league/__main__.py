"""A whole simulated match through a real `bootcut serve`, and what a league of them needs.

    python -m benchmarks.league --work /tmp/bootcut-league

The footage goes up first and then the sensor files, so that analysis gets little head start.
The users and the uploader run on the same processors as the server.
"""

import argparse
import json
import math
import os
import time
from contextlib import ExitStack, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.league import meters
from benchmarks.league.bare import Bare
from benchmarks.league.inputs import NAMES, longest_match, prepare
from media.footage.probe import probe
from tests.installation import QUICK, Installation
from tests.services.client import Client

MATCHES = 1000
BUSY_SHARE = 0.7  # of a core's time, leaving room for peaks and retries
DEADLINES_H = (48, 12, 4)
CLIPS = 10
_PAGES_POLL_S = 3
_BEST_CLIP_QUEUED, _REEL_QUEUED = 0.4, 0.5  # a player's progress


def run_match(site, inputs, users):
    club = json.loads(_inside(site, f"found({list(inputs.sensors)}, {users})"))
    coach = Client(site, club["token"])
    match = coach.api(f"/matches/{club['match_id']}")
    visitors = [meters.Visitor(site.url, **each) for each in club["visitors"]]
    for visitor in visitors:  # so that the server has loaded its pages before it is weighed
        visitor()
    workers = site.children()
    web = meters.Usage([workers.pop("web")])
    working = meters.Usage(workers.values())

    figures = {"added_bytes": upload_footage(site, coach, match, inputs.halves)}
    bare = Bare(inputs.halves[0], club["height_px"], site.folder)
    with meters.repeating(*visitors), ExitStack() as meanwhile:
        upload(site, coach, match, [path for paths in inputs.sensors.values() for path in paths])
        uploaded = time.monotonic()
        print("The last file is up.", flush=True)
        while not _is_cutting(coach.status(match)):
            working.read()
            time.sleep(1)
        meanwhile.enter_context(meters.repeating(bare))
        figures |= await_reels(coach, match, uploaded, visitors)
    figures["visits"] = [each[1:] for one in visitors for each in one.visits if each[0] >= uploaded]
    web_s, working_s = web.read(), working.read()
    figures["peak_bytes"] = {role: meters.peak_bytes(pid) for role, pid in workers.items()}
    figures["height_px"] = reel_height_px(site, coach)
    assert figures["height_px"] == club["height_px"]
    figures |= json.loads(_inside(site, "take_stock()"))
    figures["bare_cpu_s"] = figures["clips_s"] * np.array(bare.costs)
    # A spare worker does both. Whatever any worker did from the first cut on counts as rendering.
    analysis_s = working.last_before(figures["first_cut_at"])
    figures["cpu_s"] = {"web": web_s, "analysis": analysis_s, "render": working_s - analysis_s}
    return figures


def upload(site, coach, match, paths):
    """Each input then becomes a link to the server's copy, so the disk holds it once."""
    for path in paths:
        coach.upload(match, path)
        (stored,) = (x for x in (site.data_dir / "files").glob("**/*.*") if _is_copy(x, path))
        os.link(stored, link := path.with_name("link"))
        link.replace(path)


def _is_copy(stored, path):
    with suppress(FileNotFoundError):  # the workers' drafts come and go
        return stored.stat().st_size == path.stat().st_size and _end(stored) == _end(path)
    return False


def _end(path):
    with path.open("rb") as file:
        file.seek(-4096, os.SEEK_END)
        return file.read()


def upload_footage(site, coach, match, paths):
    """Returns the most that it added to the memory of the web server's processes."""
    web = [site.process.pid, *meters.family(site.children()["web"])]
    readings = [meters.resident_bytes(web)]

    def weigh():
        readings.append(meters.resident_bytes(web))
        return 0.02

    started = time.monotonic()
    with meters.repeating(weigh):
        upload(site, coach, match, paths)
    print(f"The footage went up in {time.monotonic() - started:.0f} s.", flush=True)
    return max(readings) - readings[0]


def _is_cutting(status):
    is_queued = any(player["progress"] >= _BEST_CLIP_QUEUED for player in status["players"])
    return is_queued or not status["is_busy"]


def await_reels(coach, match, since, visitors):
    """When each player was first seen to have a clip, and a reel. Their pages grow meanwhile."""
    clip_s, ready_s = {}, {}
    while True:
        status = coach.status(match)
        for player in status["players"]:
            reel, is_cutting = player["reel_id"], player["progress"] >= _REEL_QUEUED
            if reel not in clip_s and is_cutting and coach.api(f"/reels/{reel}/clips"):
                clip_s[reel] = time.monotonic() - since
                print(f"Clip {len(clip_s)} after {clip_s[reel]:.0f} s.", flush=True)
            if reel not in ready_s and player["state"] == "ready":
                ready_s[reel] = time.monotonic() - since
                print(f"Reel {len(ready_s)} after {ready_s[reel]:.0f} s.", flush=True)
            for visitor in visitors:
                if visitor.player_id == player["player_id"]:
                    own_match = f"/players/{visitor.player_id}/matches/{match['id']}/"
                    visitor.pages[1:] = [own_match, f"/reels/{reel}/"]
        if not status["is_busy"]:
            unready = [player for player in status["players"] if player["state"] != "ready"]
            assert not unready, unready
            return {"clip_s": sorted(clip_s.values()), "ready_s": sorted(ready_s.values())}
        time.sleep(1 if len(clip_s) < len(status["players"]) else _PAGES_POLL_S)


def reel_height_px(site, coach):
    path = site.folder / "reel.mp4"
    path.write_bytes(coach.call("GET", coach.api("/reels")[0]["videos"][0]["url"]).content)
    return probe(path).height


def report(figures, players):
    clips, (taken_s, came) = figures["clips"], np.transpose(figures["visits"])
    print(
        f"\n{len(clips)} reels of {figures['height_px']}p, with {min(clips)} to {max(clips)} clips"
    )
    print(
        f"{len(came)} pages, {np.sum(came == 0)} failed, median {1000 * np.median(taken_s):.0f} ms"
    )
    # A clip in which nobody is found is not zoomed, and would flatter the figures.
    is_whole = clips == [CLIPS] * players and came.all() and figures["rings"] > sum(clips) / 2
    render_cpu_s, bare_cpu_s = figures["cpu_s"]["render"], figures["bare_cpu_s"]
    upload_gb = figures["bytes"]["footage"] / 1e9
    for name, value, unit, limit in (
        ("first clip after the last upload", figures["clip_s"][0], "s", 150),
        ("a clip for everyone", figures["clip_s"][-1], "s", 150),
        ("all reels", figures["ready_s"][-1], "s", 480),
        ("rendering, of a bare re-encode", 100 * render_cpu_s / bare_cpu_s.mean(), "%", 140),
        ("pages meanwhile, 95th percentile", 1000 * np.percentile(taken_s, 95), "ms", 300),
        (f"memory added by a {upload_gb:.1f} GB upload", figures["added_bytes"] / 1e6, "MB", 100),
    ):
        verdict = "met" if value < limit and is_whole else "MISSED"
        print(f"{name:<36}{value:7.0f} {unit:<3} under {limit}: {verdict}")

    print(f"\nOne match: {figures['reels_s']:.0f} s of reels, {figures['rings']} clips with a ring")
    print(f"  {'bare re-encode':<34}{bare_cpu_s.mean() / 60:7.1f} CPU-minutes")
    print(f"    by its {len(bare_cpu_s)} samples: {np.round(bare_cpu_s / 60, 1).tolist()}")
    for stage, times_s in figures["stages_s"].items():
        print(f"  {f'{len(times_s)} x {stage}':<34}{sum(times_s):7.0f} s on the clock")
    for role, cpu_s in figures["cpu_s"].items():
        print(f"  {role:<34}{cpu_s / 60:7.1f} CPU-minutes")
    for role, peak_bytes in figures["peak_bytes"].items():
        print(f"  {f'{role} worker':<34}{peak_bytes / 1e6:7.0f} MB at its peak")
    for kind, size_bytes in figures["bytes"].items():
        print(f"  {kind:<34}{size_bytes / 1e9:7.3f} GB")


def size_a_league(figures):
    total_tb = MATCHES * sum(figures["bytes"].values()) / 1e12
    uploaded_bits = 8 * MATCHES * (figures["bytes"]["footage"] + figures["bytes"]["sensor files"])
    print(f"\n{MATCHES:,} matches: {total_tb:.1f} TB, and with cores {BUSY_SHARE:.0%} busy")
    for hours in DEADLINES_H:
        cores = ", ".join(
            f"{math.ceil(MATCHES * cpu_s / (hours * 3600 * BUSY_SHARE))} {role}"
            for role, cpu_s in figures["cpu_s"].items()
        )
        print(
            f"  over {hours:2} h: cores {cores}; {uploaded_bits / hours / 3600 / 1e9:.1f} Gbit/s in"
        )


def _inside(site, call):
    return site.shell(f"from benchmarks.league import club; club.{call}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, required=True, help="keeps the inputs; needs 10 GB")
    parser.add_argument("--minutes", type=int, help="by default as many as fit, up to 90")
    parser.add_argument("--players", type=int, default=16, help=f"at most {len(NAMES)}")
    parser.add_argument("--rate", type=int, default=1000, help="of the sensors, in Hz")
    parser.add_argument("--users", type=int, default=20)
    given = parser.parse_args()
    match = longest_match(given.players, given.rate)
    match = replace(match, minutes=given.minutes or match.minutes)
    inputs = prepare(given.work, match)
    print(
        f"Simulated: {match.minutes} minutes of 1080p in halves, {match.players} players with two "
        f"sensors at {match.rate_hz} Hz, {given.users} users. {os.cpu_count()} cores.",
        flush=True,
    )
    with TemporaryDirectory(dir=given.work) as folder:
        site = Installation(folder)
        for name in QUICK:  # the settings that a user gets
            del site.environment[name]
        with site:
            figures = run_match(site, inputs, given.users)
    report(figures, given.players)
    size_a_league(figures)


if __name__ == "__main__":
    main()
