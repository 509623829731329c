"""The downloads that the daily schedule starts with."""

import logging
from pathlib import Path

from posydon_pipelines.errors import InputError
from posydon_pipelines.ingest.downloads import fetch_source
from posydon_pipelines.ingest.files import ingest_files
from posydon_pipelines.settings import Settings
from posydon_pipelines.warehouse import Database

logger = logging.getLogger(__name__)


def fetch_daily(db: Database, settings: Settings, folder: Path) -> None:
    """Fetch and load each source in ``fetch.daily``.

    A service that fails is only a warning here: the rules on stale feeds decide whether a plan can be made.
    """
    for source in settings.fetch.daily:
        try:
            for report in ingest_files(db, fetch_source(source, settings, folder), settings):
                logger.info("%s", report.summary)
        except InputError as error:
            logger.warning("Fetching %s failed, so the stored data stands: %s", source, error)
