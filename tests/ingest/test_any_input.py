"""Whatever a file holds, it is loaded whole or refused with a message."""

import gzip
import io
import json
import re

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from posydon_pipelines.errors import InputError
from tests.feeds import samples
from tests.ingest.loading import Loader

REPLIES = [
    samples.open_meteo(wind_speed_80m=[5, 6], wind_speed_120m_previous_day1=[5, 6], wave_height=[1, None]),
    {
        "totalRows": 1,
        "items": [{"datetime_beginning_utc": "2024-03-15T00:00:00", "pnode_id": 7, "total_lmp_da": 1}],
    },
]
TEXTS = [text for name, text in vars(samples).items() if name.isupper()] + list(map(json.dumps, REPLIES))
PIECES = [
    *'",;\t\n \0#|.-:[{*^$',
    "",
    "NaN",
    "1e999",
    "9" * 25,
    "-1",
    "0",
    "\u0663",
    "é",
    "row",
    "time",
    "MM",
]
JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from([*PIECES, "\ud800"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(PIECES), inner, max_size=2),
    max_leaves=3,
)


def saved(write):
    file = io.BytesIO()
    write(pl.read_csv(samples.BUOY_TABLE.encode(), try_parse_dates=True), file)
    return file.getvalue()


BINARIES = [
    saved(pl.DataFrame.write_excel),
    saved(pl.DataFrame.write_parquet),
    gzip.compress(samples.NDBC.encode()),
]


@st.composite
def mistyped(draw):
    tokens = re.findall(r"\w+|\W", draw(st.sampled_from(TEXTS)))
    for _ in range(draw(st.integers(1, 3))):
        tokens[draw(st.integers(0, len(tokens) - 1))] = draw(
            st.sampled_from(PIECES) | st.sampled_from(tokens)
        )
    return "".join(tokens[: draw(st.none() | st.integers(0, len(tokens)))])


@st.composite
def misshapen(draw):
    reply = node = json.loads(json.dumps(draw(st.sampled_from(REPLIES))))
    while True:
        key = draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not isinstance(node[key], dict | list) or draw(st.integers(0, 3)) == 0:
            node[key] = draw(JSON_VALUES)
            return reply
        node = node[key]


@st.composite
def corrupted(draw):
    content = draw(st.sampled_from(BINARIES))
    at = draw(st.integers(0, len(content)))
    return (
        content[:at]
        + draw(st.binary(min_size=1, max_size=2))
        + content[at + draw(st.sampled_from([1, 2, 10**6])) :]
    )


@pytest.mark.parametrize(
    "contents", [mistyped(), misshapen(), corrupted() | st.binary()], ids=["text", "json", "binary"]
)
@settings(max_examples=40)
@given(data=st.data())
def test_no_input_gives_a_traceback_or_a_partial_load(memory_database, tmp_path, contents, data):
    load = Loader(memory_database, tmp_path)
    content = data.draw(contents)
    try:
        reports = load(samples.TURBINES, content, prices={"node": 7})
    except InputError as error:
        assert "file1" in str(error)
        assert not any(load.everything())
    else:
        for table, count in reports[1].rows.items():
            assert not reports[1].changed or load.db.query(table).height == count
