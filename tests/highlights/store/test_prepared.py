from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.utils import timezone

from highlights.store.clubs.models import Club, Player
from highlights.store.prepared import prepared
from highlights.store.rows import attach
from tests.highlights.factories import make_club, make_player, make_user

pytestmark = pytest.mark.django_db


@prepared
def players_of(club_ids, is_goalkeeper):
    players = Player.objects.filter(club__in=club_ids, is_goalkeeper=is_goalkeeper)
    return players.select_related("club")


def test_each_call_reads_the_rows_of_its_own_arguments_as_they_are_now():
    one, other = make_club("One"), make_club("Other")
    ada, ben = make_player(one, "Ada"), make_player(other, "Ben")
    keeper = make_player(one, "Kit", is_goalkeeper=True)
    assert players_of([one.pk], False) == [ada]
    assert players_of([other.pk], False) == [ben]
    assert players_of({one.pk, other.pk}, False) == [ada, ben]
    assert players_of([one.pk], True) == [keeper]
    Club.objects.filter(pk=one.pk).update(name="Renamed")
    assert players_of([one.pk], False)[0].club.name == "Renamed"


def test_an_empty_list_finds_nothing_without_a_query(django_assert_num_queries):
    make_player(make_club())
    with django_assert_num_queries(0):
        assert players_of([], False) == []


def test_numbers_and_times_are_arguments_and_build_no_new_statement():
    builds = []

    @prepared
    def names(user_id, since):
        builds.append(user_id)
        players = Player.objects.filter(user=user_id, created_at__gte=since, number=1)
        return players.values_list("name", flat=True)

    ada, ben = (make_player(make_club(), x, user=make_user(), number=1) for x in ("Ada", "Ben"))
    assert names(ada.user_id, ada.created_at) == ["Ada"]
    builds.clear()
    assert names(ben.user_id, ben.created_at) == ["Ben"]
    assert names(ben.user_id, ben.created_at + timedelta(microseconds=1)) == []
    assert builds == []


@pytest.mark.parametrize("since", [lambda _: timezone.now(), lambda now: now - timedelta(days=1)])
def test_a_value_that_would_go_stale_is_refused(since):
    recent = prepared(lambda now: Player.objects.filter(created_at__gte=since(now)))
    with pytest.raises(TypeError, match="as they are given"):
        recent(timezone.now())


@pytest.mark.django_db(transaction=True)
def test_threads_share_a_statement_but_not_its_rows():
    players = [make_player(make_club()) for _ in range(4)]

    def found(player):
        try:
            return {row for _ in range(50) for row in players_of([player.club_id], False)}
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(found, players)) == [{each} for each in players]


def test_attached_children_cost_no_query_and_can_be_filtered(django_assert_num_queries):
    clubs = [make_club() for _ in range(3)]
    ada, ben = make_player(clubs[0], "Ada", number=1), make_player(clubs[1], "Ben", number=1)
    attach(clubs, "players", list(Player.objects.all()))
    with django_assert_num_queries(0):
        assert [list(club.players.all()) for club in clubs] == [[ada], [ben], []]
        assert clubs[0].players.all()[0].club is clubs[0]
    assert list(clubs[0].players.filter(number=1)) == [ada]
