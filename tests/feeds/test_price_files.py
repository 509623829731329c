from datetime import datetime

import pytest

from posydon_pipelines.errors import InputError
from tests.feeds.samples import EPFTOOLBOX, GRIDSTATUS, PAPER_PRICES, PJM_CSV, parse, values

REPEATED_HOUR = [(datetime(2024, 11, 3, 5), 20.5, None), (datetime(2024, 11, 3, 6), -3.25, None)]


@pytest.mark.parametrize("node", [5000000001, "5000000001", "north"])
def test_one_nodes_current_rows_through_the_repeated_hour(tmp_path, node):
    contents = parse(tmp_path, PJM_CSV, prices={"node": node}, files={"date_order": "day-first"})
    assert contents.tables["prices"].rows() == REPEATED_HOUR
    assert {"1 row of other nodes skipped", "1 superseded row skipped"} <= set(contents.notes)


@pytest.mark.parametrize("node", [None, 8])
def test_the_nodes_on_offer_are_listed(tmp_path, node):
    with pytest.raises(InputError, match=r"prices\.node to one of: 5000000001 \(NORTH\), 7 \(SOUTH\)"):
        parse(tmp_path, PJM_CSV, prices={"node": node})


def test_eastern_stamps_alone_cross_both_clock_changes(tmp_path):
    stamps = ["03-10T01", "03-10T03", "11-03T00", "11-03T01", "11-03T01", "11-03T02"]
    items = [
        {"datetime_beginning_ept": f"2024-{stamp}:00:00.000", "pnode_id": node, "total_lmp_da": 1}
        for stamp in stamps
        for node in (1, 2)
    ]
    contents = parse(tmp_path, items, prices={"node": 2})
    assert [time.hour for time in values(contents, "time_utc")] == [6, 7, 4, 5, 6, 7]


@pytest.mark.parametrize(
    ("reply", "message"),
    [({"totalRows": 0}, "no rows"), ({"errors": [{"message": "Bad range"}]}, "Bad range")],
)
def test_a_saved_empty_or_error_reply_is_refused(tmp_path, reply, message):
    with pytest.raises(InputError, match=message):
        parse(tmp_path, reply)


@pytest.mark.parametrize("text", [GRIDSTATUS, GRIDSTATUS.replace("Location Name", "Location")])
def test_gridstatus_keeps_the_day_ahead_market(tmp_path, text):
    assert parse(tmp_path, text, prices={"node": "SOUTH"}).tables["prices"].rows() == REPEATED_HOUR


@pytest.mark.parametrize(("zone", "hour"), [(None, 2), ("America/Chicago", 8)])
def test_epftoolbox_stamps_ignore_summer_time(tmp_path, zone, hour):
    contents = parse(tmp_path, EPFTOOLBOX, files={"timezone": zone})
    assert contents.tables["prices"].rows() == [(datetime(2016, 3, 13, hour), 20.5, None)]


def test_prices_are_shifted_and_carry_no_incentive(tmp_path):
    contents = parse(tmp_path, PAPER_PRICES, prices={"shift_days": 730, "incentive_usd_mwh": 24})
    assert contents.tables["prices"].rows() == [(datetime(2018, 3, 13, 2), 20.5, 21.5)]


def test_an_own_price_table_must_be_in_dollars(tmp_path):
    text = "time_utc,Price ($/kWh)\n2024-03-15 00:00,0.25\n2024-03-15 00:30,0.75\n"
    assert values(parse(tmp_path, text), "price_usd_mwh") == [500]
    assert values(parse(tmp_path, text.replace(",0.", ",-$0.")), "price_usd_mwh") == [-500]
    with pytest.raises(InputError, match="unknown unit"):
        parse(tmp_path, text.replace("$", "€"))
