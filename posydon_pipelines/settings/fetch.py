"""Settings of downloads."""

from typing import Annotated, Literal, TypeAlias

from pydantic import Field

from posydon_pipelines.settings.base import Section

SourceName: TypeAlias = Literal["paper", "ndbc", "open-meteo", "pjm"]

_Url: TypeAlias = Annotated[str, Field(pattern=r"^https?://[^\s/?#@]+[^\s?#]*$")]


class Fetch(Section):
    """Services that feeds are downloaded from."""

    daily: tuple[SourceName, ...] = ()
    """What the daily schedule fetches: any of ndbc, open-meteo and pjm."""
    ndbc_station: int | Annotated[str, Field(pattern=r"^[A-Za-z0-9]{4,8}$")] = "44025"
    """The NDBC buoy nearest the farm."""
    timeout_s: float = Field(60, gt=0, le=3600)
    """How long a service may stay silent before the request is tried again."""
    pjm_requests_per_minute: float = Field(6, ge=0.1)
    """PJM allows 6 to non-members and 600 to members."""
    ndbc_url: _Url = "https://www.ndbc.noaa.gov"
    """NDBC's site."""
    open_meteo_url: _Url = "https://api.open-meteo.com/v1/forecast"
    """Open-Meteo's wind forecast. Paid plans put customer- before each Open-Meteo host."""
    open_meteo_marine_url: _Url = "https://marine-api.open-meteo.com/v1/marine"
    """Open-Meteo's wave forecast."""
    open_meteo_previous_runs_url: _Url = "https://previous-runs-api.open-meteo.com/v1/forecast"
    """Open-Meteo's archive of wind forecasts."""
    pjm_url: _Url = "https://api.pjm.com/api/v1/da_hrl_lmps"
    """PJM Data Miner 2's day-ahead prices."""
    paper_url: _Url = "https://raw.githubusercontent.com/petros-pap/POSYDON"
    """The repository of the paper's two files."""
