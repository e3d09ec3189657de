"""Watches a running installation from outside: its pages, memory and processor time. Linux only."""

import os
import random
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import requests

PAUSE_S = (1, 3)  # between one user's pages


@contextmanager
def repeating(*steps):
    """Each step is called over and over, in a thread of its own. It returns how long to pause."""
    ended = threading.Event()

    def repeat(step):
        pause_s = random.uniform(0, step())
        while not ended.wait(pause_s):
            pause_s = step()

    threads = [threading.Thread(target=repeat, args=[step]) for step in steps]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        ended.set()
        for thread in threads:
            thread.join()


class Visitor:
    """A signed-in user, who opens one of their pages after another."""

    def __init__(self, url, session_key, pages, player_id):
        self.url, self.pages, self.player_id = url, pages, player_id
        self.cookies = {"sessionid": session_key}
        self.visits = []  # (when, seconds taken, whether the page came)

    def __call__(self):
        started = time.monotonic()
        try:
            page = self.url + random.choice(self.pages)
            came = (
                requests.get(page, cookies=self.cookies, allow_redirects=False).status_code == 200
            )
        except requests.RequestException:
            came = False
        self.visits.append((started, time.monotonic() - started, came))
        return random.uniform(*PAUSE_S)


def family(pid):
    """A process and all that descend from it."""
    parents = {each: int(fields[1]) for each, fields in _statistics().items()}
    found = [pid]
    for member in found:
        found += [each for each, parent in parents.items() if parent == member]
    return found


def cpu_s(pid):
    """Of a process and its descendants, those that have ended too."""
    statistics = _statistics()
    ticks = sum(int(field) for each in family(pid) for field in statistics.get(each, [])[11:15])
    return ticks / os.sysconf("SC_CLK_TCK")


def resident_bytes(pids):
    pages = sum(int(Path(f"/proc/{pid}/statm").read_text().split()[1]) for pid in pids)
    return pages * os.sysconf("SC_PAGE_SIZE")


def peak_bytes(pid):
    status = Path(f"/proc/{pid}/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) * 1024


def _statistics():
    """The fields of /proc/PID/stat that follow the program's name."""
    found = {}
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            found[int(path.parent.name)] = path.read_text().rpartition(")")[2].split()
        except OSError:
            continue
    return found
