"""Footage in object storage, played by a small server of the test's own."""

import threading
import traceback
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest

from media.errors import MediaError
from media.preview import render_preview, render_still
from media.probe import probe
from media.render import render_clip
from media.scene import Canvas, Moment, plan_scenes
from media.timeline import Timeline
from tests.media import footage


class Storage(BaseHTTPRequestHandler):
    def do_GET(self):
        content = self.server.content
        start = int(self.headers.get("Range", "bytes=0-")[6:].split("-")[0])
        self.server.starts.append(start)
        if self.server.expired:
            self.send_error(403)
            return
        self.send_response(206)
        self.send_header("Content-Range", f"bytes {start}-{len(content) - 1}/{len(content)}")
        self.send_header("Content-Length", str(len(content) - start))
        self.end_headers()
        with suppress(ConnectionError):
            self.wfile.write(content[start : self.server.breaks_at])

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def video(tmp_path_factory):
    def noisy(number):
        picture = footage.numbered(number)
        picture[:40] = np.random.default_rng(number).integers(0, 255, picture[:40].shape)
        return picture

    return footage.write(tmp_path_factory.mktemp("s3") / "a.mp4", footage.steady(20), draw=noisy)


@pytest.fixture
def storage(video):
    with ThreadingHTTPServer(("127.0.0.1", 0), Storage) as server:
        server.content, server.starts, server.expired = video.read_bytes(), [], False
        server.breaks_at = None
        server.address = f"http://127.0.0.1:{server.server_port}/club/a.mp4?Signature=secret"
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        yield server
        server.shutdown()


def late_scene(found):
    moment = Moment(Timeline((found,)), 17)
    return plan_scenes([moment], Canvas(256, 144, 30), "plain", lead_s=0.5, tail_s=0.5)[0]


def test_a_clip_is_read_by_ranges(video, storage, tmp_path):
    found = probe(storage.address)
    assert found == probe(video)
    storage.starts.clear()
    frames = footage.pictures(render_clip(late_scene(found), tmp_path).path)
    assert footage.number_on(frames[15]) == 510
    skips = [start / len(storage.content) for start in storage.starts if start]
    assert skips and min(skips) > 0.7


def test_a_refusal_does_not_show_the_signature(storage, tmp_path):
    timeline = Timeline((probe(storage.address),))
    storage.expired = True
    for read in (lambda: probe(storage.address), lambda: render_still(timeline, 1, tmp_path / "a")):
        with pytest.raises(MediaError, match=r"a\.mp4.*403.*storage") as refusal:
            read()
        assert "secret" not in "".join(traceback.format_exception(refusal.value))


def test_a_read_that_breaks_off_is_an_error_and_not_a_frozen_picture(storage, tmp_path):
    timeline = Timeline((probe(storage.address),))
    storage.breaks_at = len(storage.content) // 2
    with pytest.raises(MediaError, match="reading broke off"):
        render_preview(timeline, 9, 11, tmp_path / "preview.mp4", height=72)
    assert not (tmp_path / "preview.mp4").exists()
