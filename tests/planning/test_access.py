import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from posydon_pipelines.planning.access import outlook_stretch, today_mission_hours, workable_hours
from posydon_pipelines.settings.farm import Access


def test_an_hour_is_workable_in_daylight_under_both_limits():
    wind, waves = np.full(24, 10.0), np.full(24, 1.0)
    wind[7], waves[8], waves[9] = 15, 1.8, np.nan
    assert np.flatnonzero(workable_hours(wind, waves, Access())).tolist() == [6, *range(10, 21)]


def test_mission_hours_worked_by_hand():
    workable = np.isin(np.arange(24), [6, 7, 10, 11, 12])[None]
    mission = today_mission_hours(workable, np.array([4.0, 2.0]))[:, :, 0]
    assert mission[6].tolist() == [6, 2]
    assert mission[7].tolist() == [6, 4]
    assert mission[11].tolist() == [13 + 2, 2]
    assert mission[20].tolist() == [4 + 4, 4 + 2]


@given(st.lists(st.booleans(), min_size=24, max_size=24), st.integers(1, 24), st.integers(0, 23))
def test_mission_hours_match_an_hour_by_hour_count(workable, work_hours, start):
    hour, left = start, work_hours
    while hour < 24 and left:
        hour, left = hour + 1, left - workable[hour]
    assert (
        today_mission_hours(np.array([workable]), np.array([work_hours]))[start, 0, 0] == hour - start + left
    )


def test_a_closed_outlook_day_doubles_a_task():
    wind = np.repeat([5.0, 5.0, 20.0, 5.0], 24)[None]
    wind[0, 72 + 6 : 72 + 9] = 20
    workable = workable_hours(wind, np.ones_like(wind), Access())
    assert outlook_stretch(workable, Access())[:, 0].tolist() == [1, 2, 1.2]
