"""Watches a running installation from outside: its pages, memory and processor time. Linux only."""

import os
import random
import threading
import time
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from urllib.parse import urlsplit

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
        self.headers = {"Cookie": f"sessionid={session_key}"}
        self.visits = []  # (when, seconds taken, whether the page came)

    def __call__(self):
        started = time.monotonic()
        try:
            # Lighter than `requests`, as it runs on the processors that are being measured.
            with closing(HTTPConnection(urlsplit(self.url).netloc)) as connection:
                connection.request("GET", random.choice(self.pages), headers=self.headers)
                response = connection.getresponse()
                came = bool(response.read()) and response.status == 200
        except (OSError, HTTPException):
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


class Usage:
    """The processor time that some programs have taken since this was made."""

    def __init__(self, pids):
        self._pids = list(pids)
        self._readings = [(time.time(), sum(map(_cpu_s, self._pids)))]

    def read(self):
        used_s = sum(map(_cpu_s, self._pids))
        self._readings.append((time.time(), used_s))
        return used_s - self._readings[0][1]

    def last_before(self, timestamp):
        return max(used_s for at, used_s in self._readings if at < timestamp) - self._readings[0][1]


def _cpu_s(pid):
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
