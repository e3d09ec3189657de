"""How many clips are cut at once."""

import threading
from functools import partial

import pytest

from highlights.editing import crew


@pytest.fixture(autouse=True)
def four_at_once(monkeypatch):
    monkeypatch.setattr(crew, "CLIPS_AT_ONCE", 4)
    monkeypatch.setattr(crew, "_RECOUNT_S", 0)


def run(tasks):
    return crew.run_all(tasks, lambda _: None, lambda: False)


@pytest.mark.parametrize(("others", "share"), [(0, 4), (1, 2), (2, 2), (3, 1), (9, 1)])
def test_a_crew_takes_its_share_of_the_cores_and_no_more(others, share):
    together, seats = threading.Barrier(share, timeout=60), threading.Semaphore(share)

    def task(number):
        assert seats.acquire(blocking=False)
        threading.Event().wait(0.05)
        together.wait()
        seats.release()
        return number

    with crew.beside_others(lambda: others):
        assert run([partial(task, number) for number in range(8)]) == list(range(8))


def test_it_takes_up_the_cores_that_others_leave():
    others, together = ["a", "b", "c"], threading.Barrier(4, timeout=60)

    def first():
        others.clear()
        return together.wait()

    with crew.beside_others(lambda: len(others)):
        assert sorted(run([first, *[together.wait] * 3])) == [0, 1, 2, 3]
