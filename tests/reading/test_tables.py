import gzip
import io
from datetime import date, datetime
from zoneinfo import ZoneInfo

import polars as pl
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

from posydon_pipelines import limits
from posydon_pipelines.errors import InputError
from posydon_pipelines.reading import Column, read_table, read_text
from posydon_pipelines.settings.feeds import Files

COLUMNS = [Column("turbine", "text"), Column("time_utc", "time"), Column("signal", aliases=("value",))]
CLEAN = "turbine,time_utc,signal\n007,2025-01-13 06:00,0.125\nSüd 2,2025-02-03 18:30,-1234.5\n"
ROWS = [("007", datetime(2025, 1, 13, 6), 0.125), ("Süd 2", datetime(2025, 2, 3, 18, 30), -1234.5)]
HEADER, BODY = CLEAN.split("\n", 1)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def read(content, columns=COLUMNS, key=(), **options):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, columns, Files(**options), key=key).rows()

    return read


@pytest.fixture
def read_one(read):
    """Read a column of cells, beside a second one that fixes the separator."""

    def read_one(kind, cells, heading="x", separator=";", **options):
        lines = [f"{heading}{separator}n", *(f'"{cell}"{separator}1' for cell in cells)]
        return [row[0] for row in read("\n".join(lines), [Column("x", kind, ("x_utc",))], **options)]

    return read_one


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "UTF-32": CLEAN.encode("utf-32"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "decomposed accents": CLEAN.replace("ü", "u\u0308"),
    "no-break spaces": CLEAN.replace(" ", "\xa0"),
    "gzip": gzip.compress(CLEAN.encode()),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "decimal commas": EUROPEAN,
    "thousands points": EUROPEAN.replace("1234", "1.234"),
    "thousands spaces": EUROPEAN.replace("1234", "1\xa0234"),
    "thousands commas": CLEAN.replace("-1234.5", '"-1,234.5"'),
    "accountant's minus": CLEAN.replace("-1234.5", "(1234.5)"),
    "typographic minus": CLEAN.replace("-1234", "\u22121234"),
    "separator line": "sep=;\n" + EUROPEAN,
    "title rows": 'Signals, "January"\n\nturbine report\n' + CLEAN,
    "headings as words": " Turbine , Time (UTC) ,VALUE\n" + BODY,
    "row of units": f"{HEADER}\n,UTC,[mm/s]\n{BODY}",
    "empty rows": CLEAN.replace("\n", "\n\n,,\n   \n"),
    "spaces": CLEAN.replace(",", " , "),
    "all quoted": '"' + CLEAN.strip().replace(",", '","').replace("\n", '"\n"') + '"',
    "quotes and tabs": CLEAN.replace(",", "\t").replace("007", '"007"'),
    "quotes and bars": CLEAN.replace(",", "|").replace("007", '"007"'),
    "a note of two lines": CLEAN.replace("signal", "signal,note").replace("0.125", '0.125, "a,\nb"'),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "total row": CLEAN + "Total,,-1234.375\n",
    "joined files": CLEAN.replace("Süd", HEADER + "\nSüd"),
    "code fence": f"```csv\n{CLEAN}```\n",
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_every_way_of_saving_gives_the_clean_rows(read, content):
    assert read(content) == ROWS


def test_a_workbook_keeps_names_and_every_digit(read):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yy hh:mm"}) as book:
        book.add_worksheet("Cover").write(0, 0, "Signals")
        book.add_worksheet("Empty")
        sheet = book.add_worksheet()
        rows = [HEADER.split(","), ("007", ROWS[0][1], 0.1234567890123), (12, ROWS[1][1], 1.234)]
        for number, row in enumerate([*rows, ("A", "2025-03-01", "2,5"), ("B", date(2025, 3, 2), 1e-12)], 2):
            sheet.write_row(number, 1, row)
    assert read(file.getvalue()) == [
        ("007", ROWS[0][1], 0.1234567890123),
        ("12", ROWS[1][1], 1.234),
        ("A", datetime(2025, 3, 1), 2.5),
        ("B", datetime(2025, 3, 2), 1e-12),
    ]


def test_a_table_spread_over_sheets_is_not_read_in_part(read):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        for year in ("2024", "2025"):
            book.add_worksheet(year).write_column(0, 0, ["signal", 1])
    with pytest.raises(InputError, match="several sheets"):
        read(file.getvalue(), COLUMNS[2:])


@pytest.mark.parametrize("unit", ["ms", "us", "ns"])
def test_parquet_times_keep_their_zone(read, unit):
    frame = pl.DataFrame(ROWS, schema=HEADER.split(","), orient="row").with_columns(
        pl.col("time_utc")
        .dt.replace_time_zone("UTC")
        .dt.convert_time_zone("Asia/Kolkata")
        .dt.cast_time_unit(unit),
        nested=pl.lit([1]),
    )
    file = io.BytesIO()
    frame.write_parquet(file)
    assert read(gzip.compress(file.getvalue())) == ROWS


@pytest.mark.parametrize(
    "cell",
    [
        "2025-01-31T18:30:00Z",
        "2025-01-31T13:30:00.000-05:00",
        "2025-02-01 00:00 +0530",
        "2025-01-31 13:30 EST",
        "2025/1/31 18:30",
        "31/01/2025 18:30",
        "31.01.25 18.30",
        "1/31/2025 6:30:00 PM",
        "31-Jan-25 18:30",
        "Fri, 31 January 2025 18:30:00 GMT",
        "Jan 31st, 2025 6:30 p.m.",
        "20250131T1830",
        "202501311830",
        "45688.7708333333",
        "1738348200",
        "1738348200000",
    ],
)
def test_spellings_of_one_time(read_one, cell):
    assert read_one("time", [cell], "x_utc") == [datetime(2025, 1, 31, 18, 30)]


def test_midnight_and_noon(read_one):
    cells = ["1/31/2025 12:00 AM", "1/31/2025 12:00 PM", "1/31/2025 24:00"]
    expected = [datetime(2025, 1, 31), datetime(2025, 1, 31, 12), datetime(2025, 2, 1)]
    assert read_one("time", cells, "x_utc") == expected


@pytest.mark.parametrize(
    "cell",
    ["2025-02-30", "2025-01-01 25:00", "2025-01-01 24:30", "2025-01-01 13:00 PM", "0025-01-01", "soon", "12"],
)
def test_an_impossible_time_is_refused_by_row(read_one, cell):
    with pytest.raises(InputError, match=r"row 3, column 'x_utc'.* is not a date"):
        read_one("time", ["2025-01-01", cell], "x_utc")


def test_day_or_month_first_is_settled_by_the_file_before_the_setting(read_one):
    with pytest.raises(InputError, match=r"files\.date_order"):
        read_one("date", ["01/02/2025"])
    assert read_one("date", ["01/02/2025"], date_order="day-first") == [date(2025, 2, 1)]
    assert read_one("date", ["01/02/2025"], date_order="month-first") == [date(2025, 1, 2)]
    assert read_one("date", ["01/02/2025", "01/13/2025"], date_order="day-first")[0] == date(2025, 1, 2)
    assert read_one("date", ["01.02.2025"]) == [date(2025, 2, 1)]
    with pytest.raises(InputError, match="'01/13/2025' is not a date"):
        read_one("date", ["13/01/2025", "01/13/2025"])


def test_a_time_without_a_zone_needs_the_setting(read_one):
    cells = ["2025-07-01 12:00"]
    with pytest.raises(InputError, match=r"files\.timezone"):
        read_one("time", cells)
    assert read_one("time", cells, timezone="America/New_York") == [datetime(2025, 7, 1, 16)]
    assert read_one("time", cells, timezone="UTC-5") == [datetime(2025, 7, 1, 17)]
    assert read_one("time", cells, "x_utc", timezone="UTC-5") == [datetime(2025, 7, 1, 12)]
    assert read_one("time", cells, "x (UTC+1)", timezone="UTC-5") == [datetime(2025, 7, 1, 11)]
    assert read_one("time", cells, "x (EST)", timezone="UTC") == [datetime(2025, 7, 1, 17)]


@pytest.mark.parametrize("step", [1, -1])
def test_a_series_runs_through_the_repeated_hour(read_one, step):
    cells = [f"2025-11-02 0{hour}:00" for hour in (0, 1, 1, 2)][::step]
    assert [time.hour for time in read_one("time", cells, timezone="America/New_York")] == [4, 5, 6, 7][
        ::step
    ]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["2025-11-02 01:30"], "occurs twice"),
        (["2025-11-02 01:30"] * 2, "occurs twice"),
        (["2025-03-09 02:30"], "is skipped"),
    ],
)
def test_a_lone_time_at_a_clock_change_is_refused(read_one, cells, cause):
    with pytest.raises(InputError, match=cause):
        read_one("time", cells, timezone="America/New_York")


def test_date_and_time_in_two_columns(read):
    assert read("Date,Time UTC\n31.01.2025,6:00\n", COLUMNS[1:2]) == [(datetime(2025, 1, 31, 6),)]


def test_a_number_that_reads_two_ways(read_one):
    for cell, separator in (("1.234", ";"), ("1,234", ";"), ("1,234", ",")):
        with pytest.raises(InputError, match=r"files\.decimal"):
            read_one("number", [cell], separator=separator)
    assert read_one("number", ["1.234"], separator=",", decimal="comma") == [1.234]
    assert read_one("number", ["1.234"], decimal="comma") == [1234]
    assert read_one("number", ["1,234"], decimal="comma") == [1.234]
    assert read_one("number", ["1.234", "0.5"], decimal="comma") == [1.234, 0.5]
    assert read_one("number", ["1.234", "0,5"]) == [1234, 0.5]


def test_a_code_page_matters_only_in_wanted_text(read):
    cyrillic = CLEAN.replace("Süd", "Юг").encode("cp1251")
    with pytest.raises(InputError, match=r"row 3.*files\.encoding"):
        read(cyrillic)
    assert read(cyrillic, encoding="cp1251")[1][0] == "Юг 2"
    assert read(cyrillic, COLUMNS[2:]) == [(0.125,), (-1234.5,)]


def test_units_optional_columns_and_ranges(read):
    columns = [
        Column("height", units={"m": 1, "ft": 0.3048}, maximum=5),
        Column("ok", "boolean", required=False),
    ]
    assert read("height (ft)\n10\n", columns) == [(3.048, None)]
    assert read("height,ok\nft,\n10,Yes\n", columns) == [(3.048, True)]
    assert read("height (ft)\n10\n2 m\n1e0\n", columns) == [(3.048, None), (2, None), (0.3048, None)]
    with pytest.raises(InputError, match="'2 yd' is not a number"):
        read("height\n2 yd\n", columns)
    with pytest.raises(InputError, match="unknown unit 'fathoms'"):
        read("height (fathoms)\n1\n", columns)
    with pytest.raises(InputError, match=r"row 2.* is above 5"):
        read("height\n10\n", columns)


def test_a_key_sorts_drops_repeats_and_refuses_contradictions(read):
    backwards = "\n".join([HEADER, *BODY.splitlines()[::-1], BODY])
    assert read(backwards, key=["time_utc"]) == ROWS
    with pytest.raises(InputError, match="rows 2 and 4"):
        read(CLEAN + "007,2025-01-13 06:00,0.5\n", key=["time_utc"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (CLEAN.replace("signal", "level"), "no column 'signal'"),
        (CLEAN.replace("turbine", "signal,turbine"), "more than one column"),
        (
            "Title\n\n" + CLEAN.replace("0.125", "about 1"),
            "row 4, column 'signal': 'about 1' is not a number",
        ),
        (CLEAN.replace("0.125", "inf"), "is not a number"),
        (CLEAN.replace("0.125", "n/a"), "row 2.*has no value"),
        (CLEAN.replace("0.125", "0,125"), "row 2: more cells"),
        (CLEAN.replace("007", '"007'), "never closed"),
        (HEADER + "\n" + BODY * 20 + "007,2025-01-1", "stops in mid-row"),
        (gzip.compress(CLEAN.encode())[:-9], "gzip data is damaged"),
        (b"PK\x03\x04 and no more", "Excel"),
        (b"PAR1 and no more", "Parquet"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_the_size_limit_counts_unpacked_bytes(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 100_000)
    workbook, parquet = io.BytesIO(), io.BytesIO()
    with xlsxwriter.Workbook(workbook) as book:
        sheet = book.add_worksheet()
        sheet.write(0, 0, 1)
        sheet.write(1000, 1000, 1)
    pl.DataFrame({"signal": [0.0] * 50_000}).write_parquet(parquet)
    for content in (b" " * 100_001, gzip.compress(b" " * 100_001), workbook.getvalue(), parquet.getvalue()):
        with pytest.raises(InputError, match="size limit"):
            read(content)


def test_rows_keep_their_numbers_in_a_long_file(read):
    lines = f"{'x' * 1000},1\n" * 5000
    with pytest.raises(InputError, match="row 5002,"):
        read(f"note,signal\n{lines},high\n", COLUMNS[2:])


def test_text_files(tmp_path):
    path = tmp_path / "farm.toml"
    for encoding in ("utf-8-sig", "utf-16", "cp1252"):
        path.write_bytes('name = "Rødsand"  # 5 °C\r\n'.encode(encoding))
        assert read_text(path) == 'name = "Rødsand"  # 5 °C\n'
    path.write_bytes('\nname = "Ветер"'.encode("cp1251"))
    with pytest.raises(InputError, match=r"line 2.*UTF-8"):
        read_text(path)
    for unreadable in (tmp_path, tmp_path / "absent"):
        with pytest.raises(InputError, match=unreadable.name):
            read_text(unreadable)


@given(
    rows=st.lists(
        st.tuples(
            st.datetimes(datetime(1971, 1, 1), datetime(2100, 1, 1)),
            st.floats(allow_nan=False, allow_infinity=False),
        ),
        max_size=5,
    ),
    layout=st.sampled_from(
        ["%Y-%m-%dT%H:%M:%S.%f%z", "%d/%m/%Y %H:%M:%S.%f %z", "%b %d %Y %I:%M:%S.%f %p %z"]
    ),
    decimal=st.sampled_from(["point", "comma"]),
)
def test_times_and_numbers_survive_exactly(read, rows, layout, decimal):
    def line(time, number):
        local = time.replace(tzinfo=ZoneInfo("UTC")).astimezone(ZoneInfo("America/St_Johns"))
        return f"{local:{layout}};{repr(number).replace('.', '.' if decimal == 'point' else ',')}\n"

    text = "time_utc;signal\n" + "".join(line(*row) for row in rows)
    assert read(text, COLUMNS[1:], date_order="day-first", decimal=decimal) == rows
