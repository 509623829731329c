import polars as pl
import pytest

from posydon_pipelines.backtest.comparison import compare
from posydon_pipelines.backtest.intervals import METRICS
from posydon_pipelines.errors import InputError
from posydon_pipelines.planning.records import store
from posydon_pipelines.report import write_report
from posydon_pipelines.report.sections.comparison import verdict
from tests.farms import play, posydon, sql, synthetic_farm
from tests.report.pages import Page, first_number

STRATEGIES = ["posydon", "corrective"]


@pytest.fixture(scope="module")
def farm(tmp_path_factory):
    """A comparison of 12 days on two seeds, one of whose runs has gone on for longer."""
    workspace = synthetic_farm(tmp_path_factory.mktemp("farm"))
    compare(workspace, STRATEGIES, seeds=2, processes=1)
    play(workspace, "backtest.days=24")
    return workspace


@pytest.fixture(scope="module")
def page(farm):
    return Page(write_report(farm))


def test_the_page_needs_nothing_beyond_itself(page):
    assert not {tag for tag, _ in page.elements} & {"script", "link", "iframe", "object"}
    links = [value for _, found in page.elements for name, value in found.items() if name in ("src", "href")]
    anchors = {f"#{found['id']}" for _, found in page.elements if "id" in found}
    assert all(link.startswith("data:") or link in anchors for link in links)


def test_each_figure_is_there_with_an_alt_text(page):
    subjects = ["Timeline", "Median and 80", "Bar chart", "Each strategy's difference", "Stacked bars"]
    subjects += ["Line charts", "Surface of power", "Contour map", "Share of observations", "Median, range"]
    assert len(page.images) == len(subjects)
    assert all(page.figure_texts(subject) for subject in subjects)
    assert set(STRATEGIES) <= set(page.figure_texts("Line charts"))


def test_made_up_inputs_are_labelled(page):
    assert "Synthetic weather and prices" in page.text
    assert page.row("Condition signals, failures and repair times")[0].startswith("Simulated")
    assert "Measured" not in page.text


def test_costs_are_means_over_the_days_in_common(farm, page):
    query = "SELECT sum(cost_usd) / 2 FROM cost_ledger JOIN runs USING (run_id) WHERE strategy = ?"
    expected = [sql(farm, f"{query} AND plan_date <= '2024-10-12'", name).item() for name in STRATEGIES]
    assert sql(farm, query, "posydon").item() > expected[0] + 1
    cells = page.row("Total cost, USD")
    assert [first_number(cell) for cell in cells] == pytest.approx(expected, abs=0.51)
    assert all("±" in cell for cell in cells)
    first = page.rows.index(["Cost, USD", *STRATEGIES]) + 1
    causes = [[first_number(cell) for cell in row[1:]] for row in page.rows[first : first + 10]]
    assert [sum(column) for column in zip(*causes, strict=True)] == pytest.approx(expected, abs=5)


def test_the_plan_is_the_last_day_played_and_recent_tasks_give_their_reasons(farm, page):
    assert "Plan for Thursday 24 Oct 2024" in page.text
    query = "FROM maintenance_schedule WHERE run_id LIKE 'posydon-0-%' AND plan_date < '2024-10-24'"
    task = sql(farm, f"{query} ORDER BY start_utc DESC").row(0, named=True)
    row = next(
        row for row in page.rows if row[:2] == [task["turbine"], f"{task['start_utc']:%a %d %b %H:%M}"]
    )
    reasons = [100 * task["failure_probability"], 100 * task["finish_probability"], task["waiting_cost_usd"]]
    assert [first_number(cell) for cell in row[-3:]] == pytest.approx(reasons, abs=0.51)


def test_the_command_writes_the_same_bytes_again_and_prints_the_path(farm, page, tmp_path):
    reply = posydon("report", farm, "--output", tmp_path / "new" / "again.html")
    assert (reply.code, reply.out.strip(), reply.err) == (0, str(tmp_path / "new" / "again.html"), "")
    assert (tmp_path / "new" / "again.html").read_bytes() == (farm.reports / "report.html").read_bytes()


@pytest.mark.parametrize(
    ("flag", "value"), [("--run", "nobody"), ("--output", "farm.toml"), ("--output", ".")]
)
def test_a_bad_flag_is_refused_and_nothing_is_overwritten(farm, monkeypatch, flag, value):
    monkeypatch.chdir(farm.root)
    before = (farm.root / "farm.toml").read_bytes()
    reply = posydon("report", farm, flag, value)
    assert reply.code == 2
    assert value in reply.err
    assert (farm.root / "farm.toml").read_bytes() == before


def test_an_empty_workspace_says_what_to_run(tmp_path):
    workspace = synthetic_farm(tmp_path)
    reply = posydon("report", workspace)
    assert reply.code == 2
    assert "posydon run" in reply.err
    assert not workspace.reports.exists()


def test_one_day_of_one_turbine_has_no_intervals_and_outlives_its_power_curve(tmp_path):
    (tmp_path / "curve.csv").write_text("wind_speed_ms,power_kw\n3,0\n7,4000\n11,12000\n25,12000\n")
    workspace = synthetic_farm(tmp_path, "farm.turbines=1", "backtest.days=1")
    play(workspace, "turbine.power_curve=curve.csv", "access.max_wave_m=2.5")
    (tmp_path / "curve.csv").unlink()
    page = Page(write_report(workspace))
    assert "±" not in page.text
    assert "waves are below 2.5 m" in page.text
    assert "The power surface and the wear map cannot be drawn" in page.text


def test_a_large_farm_lists_every_turbine_and_stays_small(tmp_path):
    workspace = synthetic_farm(tmp_path, "farm.turbines=70", "backtest.days=3")
    play(workspace, "planning.strategy=tbs")
    path = write_report(workspace)
    page = Page(path)
    assert set(sql(workspace, "SELECT turbine FROM outcomes")["turbine"]) <= {row[0] for row in page.rows}
    assert "tbs" in page.figure_texts("Heat maps")
    assert path.stat().st_size < 3_000_000


def test_an_interrupted_backtest_shows_its_last_plan_without_the_fans(tmp_path, monkeypatch):
    def store_one_day(*arguments, is_first):
        if not is_first:
            raise InputError("stopped")
        store(*arguments)

    workspace = synthetic_farm(tmp_path)
    monkeypatch.setattr("posydon_pipelines.backtest.runs.store", store_one_day)
    with pytest.raises(InputError, match="stopped"):
        play(workspace)
    page = Page(write_report(workspace))
    assert "Plan for Tuesday 1 Oct 2024" in page.text
    assert "No forecast is stored for this day" in page.text


def test_the_verdict_pairs_the_two_cheapest_strategies_that_a_farm_could_follow():
    costs = {"posydon": (100, 200), "tbs": (500, 500), "hazard": (90, 170), "foresight": (1, 1)}
    kpis = pl.DataFrame(
        {"strategy": name, "seed": seed, **dict.fromkeys(METRICS, usd)}
        for name, by_seed in costs.items()
        for seed, usd in enumerate(by_seed)
    )
    best = verdict(kpis)
    assert (best["strategy"], best["baseline"], best["difference"]) == ("hazard", "posydon", -20)
    assert verdict(kpis.filter(pl.col("strategy").is_in(["tbs", "foresight"]))) is None
