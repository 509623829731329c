import csv
import warnings
from datetime import UTC, date
from zoneinfo import ZoneInfo

import pytest

from posydon_pipelines.live.day_plan import publish_plan
from posydon_pipelines.report import write_report
from tests.farms import farm_for_files, feed_frames, load_feeds, posydon, sql
from tests.report.pages import Page

SITE = "</title><script>alert(1)</script> & $x^$"
FAILED = '<img src=x onerror="a()">'
NAMES = [FAILED, r"$\frac$ & co", "風車一号", "टरबाइन", "{{ 7 * 7 }}", "A" * 40 + " north"]
ZONE = "America/New_York"


def write_table(path, *rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    """Two days of live plans, with a failed turbine, and no backtest."""
    root = tmp_path_factory.mktemp("farm")
    settings = (f"site.name={SITE}", f"site.timezone={ZONE}", "access.max_wave_m=9", "access.max_wind_ms=40")
    workspace = farm_for_files(root, *settings)
    load_feeds(workspace, *feed_frames())
    turbines = [(name, "2024-09-30 00:00") for name in NAMES]
    tables = (
        write_table(root / "turbines.csv", ("turbine", "in_service_utc"), *turbines),
        write_table(
            root / "log.csv", ("turbine", "time_utc", "event"), (FAILED, "2024-09-30 12:00", "failed")
        ),
    )
    assert posydon("ingest", workspace, *tables).code == 0
    for day in (2, 1):
        publish_plan(workspace, date(2024, 10, day))
    return workspace


@pytest.fixture(scope="module")
def page(farm):
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)  # such as a glyph that the font lacks
        return Page(write_report(farm))


def test_the_plan_of_the_latest_day_is_shown_without_any_backtest(page):
    assert "Live plan live-2024-10-02-r1" in page.text
    assert "Simulated" not in page.text
    assert "no stored scenarios to score" in page.text


def test_a_task_and_the_yaw_are_given_in_clock_time(farm, page):
    query = "SELECT start_utc FROM maintenance_schedule WHERE plan_date = '2024-10-02' AND turbine = ?"
    start = sql(farm, query, FAILED).item().replace(tzinfo=UTC).astimezone(ZoneInfo(ZONE))
    assert page.row(FAILED)[0].startswith(f"{start:%H:%M}")
    assert page.row(FAILED)[1] == "corrective"
    assert f"{start:%H:%M}" in page.figure_texts("Timeline")
    # In summer, a planning day of standard time starts at one o'clock.
    assert ["Turbine", *(f"{hour % 24:02}" for hour in range(1, 25))] in page.rows


def test_each_turbine_has_its_own_yaw(farm, page):
    schedules = [row for row in page.rows if len(row) == 25]
    for name in NAMES:
        query = "FROM yaw_schedule WHERE plan_date = '2024-10-02' AND turbine = ? ORDER BY time_utc"
        stored = ["P" if deg is None else f"{deg:g}" for deg in sql(farm, query, name)["yaw_deg"]]
        assert [row[1:] for row in schedules if name in row[0]] == [stored]


def test_names_stay_text(page):
    assert all(name in page.text for name in [SITE, *NAMES])
    assert "script" not in {tag for tag, _ in page.elements}
    assert all(image["src"].startswith("data:") for image in page.images)
    labels = page.figure_texts("Median and 80")
    assert {*NAMES[1:-1], "AAAAAAAAAA…AAAAA north"} <= set(labels)


def test_an_earlier_plan_can_be_named(farm, tmp_path):
    assert posydon("report", farm, "--run", "live-2024-10-01-r1", "--output", tmp_path / "old.html").code == 0
    assert "Plan for Tuesday 1 Oct 2024" in Page(tmp_path / "old.html").text
