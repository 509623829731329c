import gzip
import hashlib
import json
import logging
from datetime import date, datetime

import pytest

from posydon_pipelines import limits
from posydon_pipelines.cli.main import main
from posydon_pipelines.errors import InputError
from posydon_pipelines.feeds.services import http, paper
from posydon_pipelines.ingest import fetch_source, ingest_files
from posydon_pipelines.settings import Settings
from posydon_pipelines.settings.fetch import Fetch
from tests.feeds.samples import NDBC, PAPER_PRICES, open_meteo
from tests.ingest.mock_service import Reply, serving

NOW = datetime(2024, 3, 15, 9, 30)
KEY = "made-up-key-for-tests"
URL_SETTINGS = [name for name in Fetch.model_fields if name.endswith("_url")]
WIND, WAVES = open_meteo(wind_speed_100m=[5]), open_meteo(wave_height=[2])
ABSENT = Reply(status=404)


@pytest.fixture
def server():
    with serving() as server:
        yield server


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """Seconds waited, on a clock that moves only then."""
    waited = []
    monkeypatch.setattr(http, "sleep", lambda seconds: seconds and waited.append(seconds))
    monkeypatch.setattr(http, "monotonic", lambda: sum(waited))
    monkeypatch.setenv("PJM_API_KEY", KEY)
    monkeypatch.delenv("OPEN_METEO_API_KEY", raising=False)
    return waited


@pytest.fixture
def fetch(server, tmp_path):
    def fetch(source, *replies, days=(), node=7, **options):
        server.replies = list(replies)
        settings = Settings(fetch=dict.fromkeys(URL_SETTINGS, server.url) | options, prices={"node": node})
        return fetch_source(source, settings, tmp_path / "downloads", *days, now_utc=NOW)

    return fetch


def page(hours, total, next_url=None, node=7):
    items = [
        {
            "datetime_beginning_utc": f"2024-03-15T{hour:02}:00:00",
            "pnode_id": node,
            "type": "HUB",
            "total_lmp_da": hour,
        }
        for hour in hours
    ]
    return {
        "items": items,
        "totalRows": total,
        "links": [{"rel": "next", "href": next_url}] if next_url else [],
    }


def test_the_command_downloads_and_ingests_past_a_proxy_variable(server, tmp_path, monkeypatch, capsys):
    server.replies = [NDBC]
    workspace = ["--workspace", str(tmp_path)]
    main(["init", *workspace])
    with serving() as proxy:
        for variable in ("HTTP_PROXY", "http_proxy", "ALL_PROXY"):
            monkeypatch.setenv(variable, proxy.url)
        for variable in ("NO_PROXY", "no_proxy"):
            monkeypatch.delenv(variable, raising=False)
        settings = ["--set", f"fetch.ndbc_url={server.url}", "--set", "fetch.ndbc_station=44065"]
        assert main(["fetch", "ndbc", *workspace, *settings]) == 0
    assert "2 into observations" in capsys.readouterr().out
    assert [request.path for request in server.requests] == ["/data/realtime2/44065.txt"]
    assert not proxy.requests


def test_ndbc_history_is_years_or_else_months_and_reviewed_files_come_last(fetch, server, waits):
    year, missing = gzip.compress(NDBC.encode()), "Unable to access data file"
    replies = [NDBC, year, ABSENT, *[NDBC] * 13, missing, NDBC]
    paths = fetch("ndbc", *replies, days=[date(2022, 12, 1)])
    names = [path.name for path in paths]
    assert names[:3] == ["ndbc-44025-2024-03-15T0930Z.txt", "44025h2022.txt.gz", "4402512023.txt"]
    assert names[-3:] == ["44025c2023.txt", "4402512024.txt", "4402522024.txt"]
    assert server.requests[-1].path == "/data/stdmet/Feb/44025.txt"
    assert set(waits) == {2}


def test_open_meteo_is_issued_when_it_is_fetched(fetch, server, load):
    ingest_files(load.db, fetch("open-meteo", WIND, WAVES), Settings())
    assert load.db.query("forecasts").rows() == [(NOW, datetime(2024, 3, 15), 5, 2)]
    assert server.requests[0].query.items() >= {"latitude": "39.97", "cell_selection": "sea"}.items()


def test_waves_are_asked_for_fewer_days_if_refused(fetch, server):
    fetch("open-meteo", WIND, Reply({"error": True, "reason": "Too many days"}, 400), WAVES)
    assert [request.query["forecast_days"] for request in server.requests] == ["12", "12", "8"]


def test_open_meteo_history_is_previous_runs(fetch, server, load):
    paths = fetch("open-meteo", open_meteo(wind_speed_100m_previous_day2=[5]), days=[date(2024, 3, 1)])
    ingest_files(load.db, paths, Settings())
    assert server.requests[0].query["start_date"] == "2024-03-01"
    assert load.column("forecasts", "issued_utc") == [datetime(2024, 3, 13)]


def test_pjm_is_paged_at_its_pace_with_the_key_each_time(fetch, server, waits, load):
    paths = fetch("pjm", page([0, 1], 3, f"{server.url}/?startRow=3"), page([2], 3))
    ingest_files(load.db, paths, Settings())
    assert load.column("prices", "price_usd_mwh") == [0, 1, 2]
    assert [request.headers["Ocp-Apim-Subscription-Key"] for request in server.requests] == [KEY, KEY]
    assert [request.query["startRow"] for request in server.requests] == ["1", "3"]
    assert waits == [10]


def test_pjm_ranges_split_at_the_archive_and_at_new_year(fetch, server):
    mixed = page([0], 2)
    mixed["items"] += page([0], 1, node=8)["items"]
    paths = fetch("pjm", page([0], 1), mixed, page([0], 1), days=[date(2022, 3, 1), date(2023, 1, 2)])
    asked = [
        (r.query["datetime_beginning_ept"], r.query.get("type"), r.query.get("pnode_id"))
        for r in server.requests
    ]
    assert asked[1:] == [
        ("03/01/2022 00:00to03/15/2022 23:59", "HUB", None),
        ("03/16/2022 00:00to12/31/2022 23:59", None, "7"),
        ("01/01/2023 00:00to01/02/2023 23:59", None, "7"),
    ]
    assert len(json.loads(paths[0].read_text())["items"]) == 1


@pytest.mark.parametrize("by_redirect", [False, True])
def test_the_key_never_goes_to_another_server(fetch, by_redirect):
    with serving() as other, pytest.raises(InputError, match="may not have the key"):
        fetch(
            "pjm",
            Reply(status=302, headers={"Location": other.url}) if by_redirect else page([0], 2, other.url),
        )
    assert not other.requests


def test_a_redirect_is_followed_when_there_is_no_key(fetch):
    with serving() as other:
        other.replies = [NDBC]
        (path,) = fetch("ndbc", Reply(status=301, headers={"Location": other.url}))
    assert path.read_text() == NDBC


@pytest.mark.parametrize("source", ["pjm", "open-meteo"])
def test_a_key_is_never_logged_even_if_the_service_repeats_it(fetch, server, source, caplog, monkeypatch):
    monkeypatch.setenv("OPEN_METEO_API_KEY", KEY)
    caplog.set_level(logging.DEBUG)
    with pytest.raises(InputError, match="_API_KEY") as refusal:
        fetch(source, Reply(f"Busy with {KEY}", 503), Reply(f"Bad key {KEY}", 401))
    assert KEY in repr(server.requests[0])
    assert "Busy with" in caplog.text
    assert KEY not in caplog.text + str(refusal.value)


def test_passing_failures_are_retried_with_the_wait_asked_for(fetch, waits):
    cut_short = Reply(NDBC, headers={"Content-Length": 9999})
    limited = [Reply(status=429, headers={"Retry-After": 7}), Reply(status=429)]
    fetch("open-meteo", Reply(status=503), cut_short, *limited, WIND, WAVES)
    assert waits == [1, 2, 7, 60]


@pytest.mark.parametrize(
    ("source", "replies", "message", "requests"),
    [
        ("ndbc", [Reply(status=500)], "status 500", 5),
        ("ndbc", [ABSENT], r"fetch\.ndbc_station", 1),
        ("ndbc", [""], "no data", 1),
        ("ndbc", [Reply(status=302, headers={"Location": "/"})], "circles", 6),
        ("open-meteo", [Reply("Daily limit", 429, {"Retry-After": 3600})], "rate limit.*Daily limit", 1),
        ("open-meteo", [Reply({"error": True, "reason": "Bad latitude"}, 400)], "Bad latitude", 1),
        ("open-meteo", ["<html>Sign in</html>"], "Sign in", 1),
        ("open-meteo", [WIND, {}], "no forecast", 2),
        ("pjm", [""], "an empty reply", 1),
        ("pjm", [{"totalRows": 0}], "no prices of node 7", 1),
        ("pjm", [{"errors": [{"message": "Bad range"}]}], "Bad range", 1),
        ("pjm", [page([0], 3)], "only 1 of 3 rows", 1),
        ("pjm", [page([0], 3, "/again")], "only 2 of 3 rows", 2),
        ("paper", [PAPER_PRICES], "checksum", 1),
    ],
)
def test_a_failure_is_named_and_saves_nothing(fetch, server, tmp_path, source, replies, message, requests):
    with pytest.raises(InputError, match=message):
        fetch(source, *replies)
    assert len(server.requests) == requests
    assert not list(tmp_path.rglob("*.*"))


def test_a_silent_service_times_out(fetch):
    with pytest.raises(InputError, match=r"timed out \(fetch\.timeout_s"):
        fetch("ndbc", Reply(NDBC, delay_s=1), timeout_s=0.02)


def test_a_reply_over_the_size_limit_is_refused(fetch, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 1000)
    with pytest.raises(InputError, match="size limit"):
        fetch("ndbc", Reply(gzip.compress(b" " * 2000), headers={"Content-Encoding": "gzip"}))


def test_what_is_missing_is_named_before_any_request(fetch, server, monkeypatch):
    with pytest.raises(InputError, match=r"prices\.node"):
        fetch("pjm", ABSENT, node=None)
    with pytest.raises(InputError, match="--start"):
        fetch("ndbc", ABSENT, days=[date(2024, 2, 2), date(2024, 2, 1)])
    monkeypatch.delenv("PJM_API_KEY")
    with pytest.raises(InputError, match="PJM_API_KEY"):
        fetch("pjm", ABSENT)
    assert not server.requests


def test_the_papers_file_comes_from_the_pinned_commit(fetch, server, monkeypatch):
    monkeypatch.setattr(paper, "SHA256", {"prices.csv": hashlib.sha256(PAPER_PRICES.encode()).hexdigest()})
    (path,) = fetch("paper", PAPER_PRICES)
    assert path.read_text() == PAPER_PRICES
    assert server.requests[0].path == f"/{paper.COMMIT}/prices.csv"


def test_the_pinned_checksums_are_those_of_the_real_files(fetch, reference_data):
    real = [(reference_data / "ny-bight" / name).read_bytes() for name in paper.SHA256]
    assert [path.read_bytes() for path in fetch("paper", *real)] == real
