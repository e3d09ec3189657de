"""How long the match page takes to show a 90-minute match's first picture, and that of a jump.

    python -m benchmarks.streaming

Chromium opens the page of a real `bootcut serve` on loopback, with nothing converted beforehand.
The footage is a drawn 1080p pitch in each camera's format. To keep the files small, it has the
camera's bit rate only around the places that are looked at, and is plain green in between.
"""

import argparse
import statistics
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.reel import PITCH, ffmpeg
from tests import chromium
from tests.installation import Installation

LOOP_S = 3
BUSY_LOOPS = 4  # at the start and at each jump: more than is converted before the next
JUMPS = (0.35, 0.95, 0.1, 0.8, 0.6)  # shares of the length
INTO_BUSY_S = 3.9  # the frame before a key frame, which takes the longest to reach
WATCHED_MS = 1000  # between one picture and the next jump
WARM_UP_VISITS = 3  # to the pages' HTML alone, so that both web processes have imported their code
_X264 = "-c:v libx264 -preset veryfast -x264-params stitchable=1"
_INTERLACED = "-r 25 -vf setfield=tff -flags +ildct+ilme"
_HEVC = "-c:v libx265 -preset ultrafast -b:v 8M -x265-params keyint=30:open-gop=0:log-level=none"
_HLG = "-vf format=yuv420p10le,setparams=color_primaries=bt2020:color_trc=arib-std-b67"
FORMATS = {
    "h264.mp4": f"{_X264} -b:v 10M -g 30 -pix_fmt yuv420p",
    "hevc.mp4": _HEVC,
    "hevc-hlg.mp4": f"{_HEVC} {_HLG}",
    "avchd.mts": f"{_X264} {_INTERLACED} -b:v 17M -g 13",
}

# Listening for kicks is no part of watching, and would take longer than all the rest.
ADD_MATCHES = """
from pathlib import Path
from django.test import Client
coach = make_user("coach")
club = make_club(manager=coach)
for path in {paths!r}:
    match = make_match(club)
    add_footage(match, Path(path))
    Path(path).unlink()
    while job := finish_jobs(until=Stage.IDENTIFY):
        run_job(Run(job))
    print(match.get_absolute_url())
client = Client()
client.force_login(coach, "django.contrib.auth.backends.ModelBackend")
print(client.cookies["sessionid"].value)
"""
NOTE_FIRST_PICTURE = """document.addEventListener("loadstart", ({ target }) =>
  target.requestVideoFrameCallback(() => (window.waited_ms ??= performance.now())), true);"""
JUMP = """(time_s) => {
  const video = document.querySelector("#film video");
  const slider = document.querySelector("#film [type=range]");
  const started = performance.now();
  const look = (_, { mediaTime }) => Math.abs(mediaTime - time_s) < 1
    ? (window.waited_ms = performance.now() - started) : video.requestVideoFrameCallback(look);
  window.waited_ms = null;
  video.requestVideoFrameCallback(look);
  slider.value = time_s;
  for (const name of ["input", "change"]) slider.dispatchEvent(new Event(name));
}"""


def jump_loops(minutes):
    return [int(share * minutes * 60 / LOOP_S) for share in JUMPS]


def write_match(work, name, minutes):
    pitch, sound, path = work / "pitch.mkv", work / "sound.m4a", work / name
    if not pitch.exists():
        ffmpeg("-filter_complex", PITCH, "-t", LOOP_S, "-preset", "ultrafast", "-crf", 15, pitch)
        ffmpeg("-i", pitch, "-vn", "-ac", 2, "-ar", 48_000, "-b:a", "48k", sound)
    green = ["-f", "lavfi", "-i", f"color=0x3c8c32:s=1920x1080:r=30:d={LOOP_S}"]
    for kind, source in [("busy", ["-i", pitch]), ("plain", green)]:
        ffmpeg(*source, "-an", *FORMATS[name].split(), work / f"{kind}-{path.stem}.mp4")
    busy = {first + n for first in (0, *jump_loops(minutes)) for n in range(BUSY_LOOPS)}
    kinds = ("busy" if n in busy else "plain" for n in range(minutes * 60 // LOOP_S))
    loops = work / "loops.txt"
    loops.write_text("".join(f"file {kind}-{path.stem}.mp4\nduration {LOOP_S}\n" for kind in kinds))
    sources = ["-f", "concat", "-auto_convert", 0, "-i", loops, "-stream_loop", -1, "-i", sound]
    ffmpeg(*sources, "-t", minutes * 60, "-c", "copy", path)
    return path


def waited_s(page):
    shown = page.wait_for_function("() => window.waited_ms", polling=100, timeout=120_000)
    return shown.json_value() / 1000


def waits_s(page, url, minutes):
    """For the first picture since the page was asked for, and for each jump while it plays."""
    page.goto(url)
    first_s = waited_s(page)
    page.get_by_role("button", name="Play the match").click()
    jumps_s = []
    for loop in jump_loops(minutes):
        page.wait_for_timeout(WATCHED_MS)
        page.evaluate(JUMP, loop * LOOP_S + INTO_BUSY_S)
        jumps_s.append(waited_s(page))
    is_converted = "/originals/" not in page.locator("#film video").get_attribute("src")
    page.get_by_role("button", name="Pause the match").click()
    page.wait_for_timeout(3 * WATCHED_MS)  # or the next match would wait for this one's segment
    return is_converted, first_s, jumps_s


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=int, default=90)
    parser.add_argument("--formats", nargs="+", choices=FORMATS, default=list(FORMATS))
    options = parser.parse_args()
    if not chromium.find():
        parser.error(chromium.MISSING)
    with tempfile.TemporaryDirectory() as folder:
        paths = [str(write_match(Path(folder), name, options.minutes)) for name in options.formats]
        site = Installation(Path(folder, "site"), BOOTCUT_WEB_PROCESSES="2")
        site.run("manage", "migrate").check_returncode()
        *pages, session = site.shell(ADD_MATCHES.format(paths=paths)).split()
        with site, sync_playwright() as playwright:
            page = chromium.launch(playwright).new_page()
            page.context.add_cookies([{"name": "sessionid", "value": session, "url": site.url}])
            page.add_init_script(NOTE_FIRST_PICTURE)
            page.goto(site.url)  # a coach comes from the club's page
            for path in pages * WARM_UP_VISITS:
                page.request.get(site.url + path)
            print("| Footage | Played | First picture | Jump, median | Jump, slowest |")
            print("|---|---|---|---|---|")
            for name, path in zip(options.formats, pages, strict=True):
                is_converted, first_s, jumps_s = waits_s(page, site.url + path, options.minutes)
                times = (f"{s:.2f} s" for s in (first_s, statistics.median(jumps_s), max(jumps_s)))
                way = "converted" if is_converted else "as it is"
                print("|", " | ".join([name, way, *times]), "|", flush=True)


if __name__ == "__main__":
    main()
