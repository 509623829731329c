"""Small files in each format. All are synthetic: written for these tests, with made-up values."""

import json

from posydon_pipelines.feeds.contents import FeedFile
from posydon_pipelines.feeds.formats import parse_file
from posydon_pipelines.reading.document import open_document
from posydon_pipelines.settings import Settings

NDBC = """\
#YY  MM DD hh mm WDIR WSPD GST  WVHT   DPD   APD MWD   PRES  ATMP  WTMP  DEWP  VIS  TIDE
#yr  mo dy hr mn degT m/s  m/s     m   sec   sec degT   hPa  degC  degC  degC   mi    ft
2024 03 15 00 00  99  4.0  5.0 99.00 99.00 99.00 999  999.0   5.0   6.0   1.0 99.0 99.00
2024 03 15 00 50 200  6.0  7.0  1.50  7.00  5.00 100 1010.0   5.0   6.0   1.0 99.0 99.00
2024 03 15 01 00 200 99.0 99.0 99.00 99.00 99.00 999 1010.0   5.0   6.0   1.0 99.0 99.00
"""
NYSERDA = """\
timestamp, lidar_lidar78m_Z10_HorizWS, lidar_lidar98m_Z10_HorizWS, lidar_lidar98m_WD_alg_03, wave_Hs
01-02-2020 00:00, 7.0, 8.0, 200, 1.5
01-02-2020 00:10, 7.0, 9.0, 200, error
01-02-2020 01:00, 7.0, NaN, 200, 2.5
"""
BUOY_TABLE = "time_utc,wind_speed_ms,wave_height_m\n2024-03-15 00:00,8.5,1.25\n2024-03-15 01:00,9.5,\n"
BULLETIN = """\
  Location : 00001      (40.00N  72.00W)
  Cycle    : 20241231 18 UTC
 | day & |  Hst  n x |    Hs   Tp  dir |
 | 31 23 | 1.10  1   |   1.10  6.0 100 |
 |  1  0 |10.20  2 1 | * 9.00  6.0 100 |
"""
OPEN_METEO_CSV = """\
latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
40.5,-72.5,0.0,-18000,America/New_York,GMT-5

time,wind_speed_100m (km/h)
2024-03-15T09:15,72.0

time,wind_speed_100m (km/h),wave_height (m)
2024-03-15T00:00,36.0,1.5
2024-03-15T01:00,NaN,2.5

time,wind_speed_10m_max (km/h)
2024-03-15,90.0
"""
PJM_CSV = """\
datetime_beginning_utc,datetime_beginning_ept,pnode_id,pnode_name,total_lmp_da,row_is_current,version_nbr
11/3/2024 5:00:00 AM,11/3/2024 1:00:00 AM,5000000001,NORTH,20.5,True,2
11/3/2024 5:00:00 AM,11/3/2024 1:00:00 AM,5000000001,NORTH,99.5,False,1
11/3/2024 6:00:00 AM,11/3/2024 1:00:00 AM,5000000001,NORTH,-3.25,True,1
11/3/2024 5:00:00 AM,11/3/2024 1:00:00 AM,7,SOUTH,40.5,True,1
"""
GRIDSTATUS = """\
,Time,Interval Start,Market,Location Id,Location Name,LMP
0,2024-11-03 01:00:00-04:00,2024-11-03 01:00:00-04:00,DAY_AHEAD_HOURLY,7,SOUTH,20.5
1,2024-11-03 01:00:00-05:00,2024-11-03 01:00:00-05:00,DAY_AHEAD_HOURLY,7,SOUTH,-3.25
2,2024-11-03 01:00:00-05:00,2024-11-03 01:00:00-05:00,REAL_TIME_5_MIN,7,SOUTH,80.5
"""
EPFTOOLBOX = "Date, Zonal COMED price, System load forecast\n2016-03-13 02:00:00,20.5,1000.0\n"
PAPER_PRICES = ",Real price,LEAR 56\n2016-03-13 02:00:00,20.5,21.5\n"
PAPER_WEATHER = """\
time,NYE05.wind_speed_100m,NYE05.wave_height,RUWRF.wind_speed_100m,NOAA.wave_height,NOAA.wind_speed_10m
2018-03-13 02:00:00+00:00,8.5,1.5,9.5,2.5,5.5
"""
TURBINES = "turbine,in_service_utc,work_hours\nB,2024-01-15 00:00,\n007,2024-02-15 06:30,8\n"
READINGS = "turbine,time_utc,signal\n007,2024-03-15 06:30:15,0.12345678901234566\nB,2024-03-14 00:00,0.5\n"
WORK_LOG = "turbine,time_utc,event,hours_left\nB,2024-03-15 08:00,Started,\nB,2024-03-15 12:00,paused,2.5\n"
YAW = "turbine,time_utc,yaw_deg\nB,2024-03-15 00:00,-5\nB,2024-03-15 01:00,Parked\nB,2024-03-15 02:00,\n"
OVERRIDES = "date,rule,turbine,crews,until\n2024-03-15,No vessel,,,2024-03-17\n2024-03-18,pin,007,,\n"


def open_meteo(units=None, first_hour=0, **fields):
    """A reply from 2024-03-15 on, whose list arguments are its hourly variables."""
    hourly = {name: values for name, values in fields.items() if isinstance(values, list)}
    hours = range(first_hour, first_hour + len(next(iter(hourly.values()))))
    return {
        "latitude": 40.0,
        "longitude": -72.75,
        "utc_offset_seconds": 0,
        **{name: value for name, value in fields.items() if name not in hourly},
        "hourly_units": {name: units or ("m/s" if "wind" in name else "m") for name in hourly},
        "hourly": {"time": [f"2024-03-15T{hour:02}:00" for hour in hours], **hourly},
    }


def write(folder, content, name="file"):
    path = folder / name
    if not isinstance(content, str | bytes):
        content = json.dumps(content)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def parse(folder, content, **sections):
    settings = Settings(**sections)
    return parse_file(FeedFile(open_document(write(folder, content), settings.files), settings))


def values(contents, column):
    (rows,) = contents.tables.values()
    return rows[column].to_list()
