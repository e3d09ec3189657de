"""Running ffmpeg: under a time limit, stoppable, and never outliving its parent."""

import errno
import os
import re
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from typing import IO, cast

import imageio_ffmpeg

from media.errors import MediaError

_QUIET = ("-hide_banner", "-nostdin", "-nostats", "-loglevel", "error", "-y")
_NEEDED = {
    "-filters": ("bwdif", "gblur", "pseudocolor", "tlut2", "tonemap", "tpad", "zscale"),
    "-encoders": ("libx264", "aac", "mjpeg"),
}
_POLL_S = 0.1
_stop: ContextVar[threading.Event | None] = ContextVar("stop", default=None)


class Cancelled(Exception):
    """The work was stopped on request."""


def executable() -> str:
    return os.environ.get("BOOTCUT_FFMPEG") or imageio_ffmpeg.get_ffmpeg_exe()


def check_ffmpeg() -> str:
    """The version of ffmpeg, once it has shown that it has all that reels need."""
    return _checked_version(executable())


@cache
def _checked_version(program: str) -> str:
    def ask(question: str) -> list[str]:
        return b"".join(stream([question], about=program, limit_s=60)).decode().split()

    for question, names in _NEEDED.items():
        if missing := sorted(set(names) - set(ask(question))):
            raise MediaError(
                f"{program} lacks {', '.join(missing)}. Unset BOOTCUT_FFMPEG to use our own."
            )
    return ask("-version")[2]


@contextmanager
def stopped_by(event: threading.Event) -> Iterator[None]:
    """Setting `event` kills any ffmpeg that this thread runs inside the block: see Cancelled."""
    token = _stop.set(event)
    try:
        yield
    finally:
        _stop.reset(token)


def run(
    arguments: Sequence[str], *, about: str, limit_s: float, feed: Iterable[bytes] = ()
) -> None:
    """Run to the end, with `feed` on standard input. Errors begin with `about`."""
    with (
        _running(arguments, about, limit_s) as process,
        suppress(BrokenPipeError),  # ffmpeg has gone, and its exit status will say why
        cast(IO[bytes], process.stdin) as pipe,
    ):
        pipe.writelines(feed)


def stream(
    arguments: Sequence[str], *, about: str, limit_s: float, block_bytes: int = 1 << 20
) -> Iterator[bytes]:
    """Standard output, in whole blocks but for the last."""
    with _running(arguments, about, limit_s) as process:
        while block := cast(IO[bytes], process.stdout).read(block_bytes):
            yield block


@contextmanager
def _running(
    arguments: Sequence[str], about: str, limit_s: float
) -> Iterator[subprocess.Popen[bytes]]:
    stop, ended = _stop.get() or threading.Event(), threading.Event()
    deadline = time.monotonic() + limit_s
    if stop.is_set():
        raise Cancelled

    def guard() -> None:
        while not ended.wait(_POLL_S):
            if stop.is_set() or time.monotonic() > deadline:
                process.kill()

    with tempfile.TemporaryFile() as log, _start(arguments, log) as process, _leash(process):
        threading.Thread(target=guard, daemon=True).start()
        try:
            yield process
            process.wait()
        finally:
            ended.set()
            process.kill()
        if process.returncode == 0:
            return
        if stop.is_set():
            raise Cancelled
        if time.monotonic() > deadline:
            raise MediaError(
                f"{about}: ffmpeg was stopped after {limit_s:.0f} s. The file may be damaged or "
                "the machine too busy: try again."
            )
        raise _failure(about, process.returncode, log)


def _start(arguments: Sequence[str], log: IO[bytes]) -> subprocess.Popen[bytes]:
    command = [executable(), *_QUIET, *arguments]
    try:
        return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log)
    except (FileNotFoundError, PermissionError) as error:
        raise MediaError(
            f"{command[0]} cannot be run ({error.strerror}). Correct BOOTCUT_FFMPEG or unset it."
        ) from error


@contextmanager
def _leash(process: subprocess.Popen[bytes]) -> Iterator[None]:
    """A shell waits on a pipe from us. If we die, even by SIGKILL, the pipe closes and it kills."""
    if os.name != "posix":
        yield
        return
    watch = ["/bin/sh", "-c", f"read -r _; kill -9 {process.pid}"]
    with subprocess.Popen(watch, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL) as shell:
        try:
            yield
        finally:
            shell.kill()


def _failure(about: str, status: int, log: IO[bytes]) -> Exception:
    log.seek(max(0, log.seek(0, os.SEEK_END) - 8192))
    said = re.sub(r"https?://\S+", "<storage>", log.read().decode(errors="replace"))
    if os.strerror(errno.ENOSPC) in said:
        return OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    reason = " / ".join(said.strip().splitlines()[-4:]) or f"exit status {status}"
    return MediaError(f"{about}: ffmpeg failed ({reason}). If the file is damaged, copy it again.")
