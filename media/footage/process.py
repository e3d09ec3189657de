"""Running ffmpeg: under a time limit, stoppable, and never outliving its parent."""

import errno
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from typing import IO, cast

import imageio_ffmpeg

from media.errors import CrashError, MediaError

_QUIET = ("-hide_banner", "-nostdin", "-nostats", "-loglevel", "error", "-y")
_NEEDED = {
    "-filters": ("bwdif", "gblur", "pseudocolor", "tlut2", "tonemap", "tpad", "zscale"),
    "-encoders": ("libx264", "aac", "mjpeg"),
}
_FAILED_READ = re.compile(r"\[(https?|tcp|tls) @|Error during demuxing: (?!Invalid data)")
_BAD_INPUT = re.compile(r"Invalid data found|Error (while )?decoding|Error opening input")
_WINDOWS_CRASHES = range(0xC0000000, 0xD0000000)
_POLL_S = 0.1
_PIPE_BYTES = 1 << 20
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


def check_stop() -> None:
    """For work in this process, which has no ffmpeg to kill."""
    if (stop := _stop.get()) and stop.is_set():
        raise Cancelled


@dataclass
class _Run:
    process: subprocess.Popen[bytes]
    complaints: str = ""  # known once it has ended


def run(arguments: Sequence[str], *, about: str, limit_s: float, feed: Iterable[bytes] = ()) -> str:
    """Run to the end, with `feed` on standard input. Errors begin with `about`.

    Gives what ffmpeg complained of but got past, such as frames that would not decode.
    """
    with (
        _running(arguments, about, limit_s) as running,
        suppress(BrokenPipeError),  # ffmpeg has gone, and its exit status will say why
        cast(IO[bytes], running.process.stdin) as pipe,
    ):
        _widen(pipe)
        pipe.writelines(feed)
    return running.complaints


def stream(
    arguments: Sequence[str], *, about: str, limit_s: float, block_bytes: int = 1 << 20
) -> Generator[bytes, None, None]:
    """Standard output, in whole blocks but for the last."""
    with _running(arguments, about, limit_s) as running:
        while block := cast(IO[bytes], running.process.stdout).read(block_bytes):
            yield block


def _widen(pipe: IO[bytes]) -> None:
    """Through the usual 64 kB, each frame of 1080p would wake ffmpeg fifty times."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):  # a user's pipes have a quota
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


@contextmanager
def _running(arguments: Sequence[str], about: str, limit_s: float) -> Iterator[_Run]:
    check_stop()
    stop, deadline = _stop.get() or threading.Event(), time.monotonic() + limit_s
    with tempfile.TemporaryFile() as log, _start(arguments, log) as process:
        running = _Run(process)
        with _guarded(process, lambda: stop.is_set() or time.monotonic() > deadline):
            yield running
        running.complaints = _last_words(log)
    if process.returncode and stop.is_set():
        raise Cancelled
    if process.returncode and time.monotonic() > deadline:
        raise MediaError(
            f"{about}: ffmpeg was stopped after {limit_s:.0f} s. The file may be damaged or the "
            "machine too busy: try again."
        )
    _check_outcome(about, process.returncode, running.complaints)


@contextmanager
def _guarded(process: subprocess.Popen[bytes], is_over: Callable[[], bool]) -> Iterator[None]:
    """Wait for the process after the block. Kill it if the block fails, or once `is_over`."""
    ended = threading.Event()

    def watch() -> None:
        while not ended.wait(_POLL_S):
            if is_over():
                process.kill()

    try:
        with _leash(process):
            threading.Thread(target=watch, daemon=True).start()
            yield
            process.wait()
    finally:
        ended.set()
        process.kill()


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


def _last_words(log: IO[bytes]) -> str:
    log.seek(max(0, log.seek(0, os.SEEK_END) - 16384))
    return re.sub(r"https?://\S+", "<storage>", log.read().decode(errors="replace")).strip()


def _check_outcome(about: str, status: int, complaints: str) -> None:
    if os.strerror(errno.ENOSPC) in complaints:
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    reason = " / ".join(complaints.splitlines()[-4:]) or f"exit status {status}"
    # ffmpeg takes a failed read for the end of the file, and would leave us a frozen picture.
    if _FAILED_READ.search(complaints):
        raise MediaError(f"{about}: reading broke off ({reason}). Check the storage and try again.")
    if status < 0 or status in _WINDOWS_CRASHES:
        how = signal.strsignal(-status) if status < 0 else f"status {status:#x}"
        raise CrashError(
            f"ffmpeg crashed or was killed ({how}) while it worked on {about}. The file is not "
            "at fault. Check that there is memory to spare, and try again."
        )
    if status and _BAD_INPUT.search(complaints):
        raise MediaError(f"{about}: ffmpeg failed ({reason}). If it is damaged, copy it again.")
    if status:
        raise MediaError(
            f"{about}: ffmpeg failed ({reason}). Try again, and report it if it stays."
        )
