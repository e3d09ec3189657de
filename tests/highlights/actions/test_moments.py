import math

import pytest

from analysis.errors import InputError
from highlights.actions import bin
from highlights.actions.clubs import delete_player
from highlights.actions.freeing import free_footage
from highlights.actions.matches import split_chapter
from highlights.actions.moments import (
    Spot,
    add_moment,
    change_moment,
    footage_named,
    remove_moment,
    set_assist,
)
from highlights.store.moments.models import Moment
from highlights.store.moments.queries import filmed_moments, scores, tallies
from tests.highlights import factories as make


@pytest.fixture
def film(mia):
    return mia.match.cameras.get().chapters.get()


def test_goals_add_up_and_a_second_tap_adds_nothing(mia, film):
    match, mate = mia.match, make.make_player(mia.match.club)
    assert scores([match.pk]) == {}
    goal = add_moment(Spot(film, 12), "goal", mia.player)
    assert add_moment(Spot(film, 12.4), "goal", mia.player, " Top\n\0corner ") == goal
    set_assist(goal, mate, Spot(film, 9))
    set_assist(goal, mate)
    add_moment(Spot(film, 30), "goal", None)
    add_moment(Spot(film, 40), "goal", None, is_against=True)
    assert match.moments.values_list("file_s", "note")[0] == (12, "Top corner")
    assert str(scores([match.pk])[match.pk]) == "2–1"
    assert tallies({match.pk}, {mia.player_id, mate.pk}) == {
        (match.pk, mia.player_id): (1, 0),
        (match.pk, mate.pk): (0, 1),
    }


@pytest.mark.parametrize("how", ["removed", "a save", "no assist"])
def test_an_assist_goes_with_its_goal(mia, film, how):
    goal = add_moment(Spot(film, 12), "goal", mia.player)
    set_assist(goal, make.make_player(mia.match.club))
    if how == "removed":
        remove_moment(goal)
    elif how == "a save":
        change_moment(goal, Spot(film, 12), "save", mia.player)
    else:
        set_assist(goal, None)
    assert not Moment.objects.filter(kind="assist")


def test_what_cannot_be_is_refused(mia, film):
    stranger = make.make_player(make.make_club("Other Town"))
    for spot, kind, player, said in [
        *[(Spot(film, at_s), "goal", None, "60.0 s long") for at_s in (-1, 61, math.nan, math.inf)],
        (Spot(film, 1), "foul", mia.player, "not a kind"),
        (Spot(film, 1), "goal", stranger, "not in this club"),
        (Spot(film, 1), "save", None, "Choose the player"),
        (Spot(mia.recordings().get().files.get(), 1), "goal", None, "not among"),
    ]:
        with pytest.raises(InputError, match=said):
            add_moment(spot, kind, player)
    assert not Moment.objects.exists()


def test_a_file_is_found_by_its_name_unless_two_share_it(mia, film):
    phone = make.add_camera(mia.match, "ana/clip.mp4").chapters.get()
    assert footage_named(mia.match, "clip.mp4") == phone
    make.add_camera(mia.match, "ben/clip.mp4")
    assert footage_named(mia.match, "ana/clip.mp4") == phone
    for name, said in [("clip.mp4", "Several videos"), ("x.mp4", "Its videos are camera.mp4")]:
        with pytest.raises(InputError, match=said):
            footage_named(mia.match, name)


def test_a_moment_stays_on_its_frame_when_chapters_part(mia, film):
    second = make.add_camera(mia.match, "second.mp4").chapters.get()
    mia.match.originals.filter(pk=second.pk).update(camera=film.camera, chapter=1)
    add_moment(Spot(second, 5), "skill", mia.player)
    assert [(x.camera_id, x.video_s) for x in filmed_moments(Moment.objects.all())] == [
        (film.camera_id, 65)
    ]
    split_chapter(second)
    assert [(x.camera_id, x.video_s) for x in filmed_moments(Moment.objects.all())] == [
        (second.camera_id, 5)
    ]


def test_moments_follow_the_bin_and_outlast_freeing_and_a_goal_its_scorer(mia, film):
    match = mia.match
    add_moment(Spot(film, 12), "goal", mia.player, "Mia's first")
    add_moment(Spot(film, 20), "tackle", mia.player)
    for remove, row in [(bin.remove_original, film), (bin.remove_match, match)]:
        remove(row)
        assert not Moment.objects.exists()
        bin.restore(match.club.removals.exclude(kind="appearance").get())
        assert Moment.objects.exists()
    make.finish_jobs()
    free_footage(match)
    assert filmed_moments(match.moments.all())[0].video_s == 12
    with pytest.raises(InputError, match="freed"):
        add_moment(Spot(film, 30), "goal", mia.player)
    delete_player(mia.player)
    assert list(Moment.with_binned.values_list("kind", "player", "note")) == [("goal", None, "")]
