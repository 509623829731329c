import contextlib
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from posydon_pipelines.errors import InputError
from posydon_pipelines.scaffold import create_workspace
from posydon_pipelines.settings import Settings
from posydon_pipelines.settings.cases import case_tables
from posydon_pipelines.settings.loading import build_settings, load_settings

CLEAN = '[site]\nname = "Côte d\'Opale"\n\n[access]\nmax_wave_m = 1.5  # ours\n'
NAMES = [f"{name}.{key}" for name, section in Settings() for key, _ in section]


def loaded(tmp_path, content, *overrides):
    path = tmp_path / "farm.toml"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return load_settings(path, overrides)


@pytest.mark.parametrize("case", ["farm", "demo", "paper"])
def test_a_written_file_reads_back_as_its_case(tmp_path, case):
    assert create_workspace(tmp_path, case).settings == build_settings(case_tables(case))


def test_the_paper_case_is_table_one():
    settings = build_settings(case_tables("paper"))
    assert list(settings.costs.model_dump().values()) == [4000, 10000, 250, 125, 2500, 30]
    assert list(settings.access.model_dump().values()) == [15, 1.8, 6, 21]
    assert (settings.planning.strategy, settings.farm.crews, settings.backtest.days) == ("posydon", 2, 238)
    assert build_settings(case_tables("paper", 50)).farm.crews == 4


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("1.5", "1,5"),
        CLEAN.replace("[access]", "[ Access ]").replace("max_wave_m", "MAX_WAVE_M"),
        CLEAN.replace("max_wave_m", "Max wave m"),
        CLEAN.replace('"C', "“C").replace('e"', "e”"),
    ],
)
def test_a_file_as_people_save_it_reads_like_the_clean_one(tmp_path, content):
    settings = loaded(tmp_path, content)
    assert (settings.site.name, settings.access.max_wave_m) == ("Côte d'Opale", 1.5)


@pytest.mark.parametrize(
    "spelling", ["2025-01-31", '"2025-01-31"', "2025/01/31", "31.01.2025", '"31 Jan 2025"']
)
def test_a_date_that_can_mean_only_one_day_is_read(tmp_path, spelling):
    assert str(loaded(tmp_path, f"[backtest]\nstart = {spelling}").backtest.start) == "2025-01-31"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[farm]\nturbine = 5", "farm.turbine is not a setting; did you mean farm.turbines?"),
        ("[frm]\nturbines = 5", "frm is not a setting; did you mean farm?"),
        ("[farm]\ncrews = 0", "farm.crews should be greater than or equal to 1 (it is 0)"),
        ("[farm]\ncrews = true", "farm.crews should be a number"),
        ("[farm]\nturbines = 1000000", "farm.turbines should be less than or equal to 2000"),
        ("[farm]\nturbines = 2000\n[planning]\nscenarios = 2000", "farm.turbines times planning.scenarios"),
        ("[wear]\nexponent = nan", "wear.exponent should be a finite number"),
        (
            "[access]\nfirst_light_hour = 22",
            "access.first_light_hour must come before access.last_light_hour",
        ),
        ('[site]\ntimezone = "Mars"', "site.timezone is not an IANA time zone"),
        ("[planning]\nyaw_deg = [5, 10]", "planning.yaw_deg must hold distinct levels"),
        ("[costs]\npreventive_usd = 4,000", "preventive_usd = 4,000 (write numbers without thousands"),
        ("[backtest]\nstart = 01/02/2025", "backtest.start could be day first or month first"),
        ("[farm]\ncrews = 1\nCrews = 2", "crews is given twice"),
        ("", "is empty"),
        ("farm = 3", "farm should be"),
    ],
)
def test_a_bad_file_is_refused_by_name(tmp_path, content, message):
    with pytest.raises(InputError, match=r"farm\.toml.*" + re.escape(message)):
        loaded(tmp_path, content)


def test_overrides_take_toml_values_or_plain_text_and_are_blamed_for_their_faults(tmp_path):
    settings = loaded(tmp_path, CLEAN, "wear.exponent=4", "site.name=1 = 2", "wear.load_table=loads.csv")
    assert (settings.wear.exponent, settings.site.name) == (4, "1 = 2")
    assert settings.wear.load_table == tmp_path / "loads.csv"
    for override, message in (
        ("wear.exponent=x", "--set: wear.exponent"),
        ("exponent=4", "section.key=value"),
    ):
        with pytest.raises(InputError, match=message):
            loaded(tmp_path, CLEAN, override)


VALUES = st.sampled_from(
    ["-1", "0", "1e400", "9" * 30, "[]", "[[1]]", "{a=1}", "''", "true", "04:30:00", "~x"]
)


@given(
    st.lists(st.tuples(st.sampled_from(NAMES), VALUES | st.text(max_size=8)), max_size=3),
    st.binary(max_size=20),
)
def test_no_input_gives_anything_but_settings_or_a_message(tmp_path, pairs, tail):
    text = "".join(f"{name} = {value}\n" for name, value in pairs).encode()
    for content, overrides in ((text, []), (text + tail, []), (b"[farm]", [f"{n}={v}" for n, v in pairs])):
        with contextlib.suppress(InputError):
            assert isinstance(loaded(tmp_path, content, *overrides), Settings)
