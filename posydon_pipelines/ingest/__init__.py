"""Loading files, downloads and the synthetic site into the warehouse."""

from posydon_pipelines.ingest.downloads import fetch_source
from posydon_pipelines.ingest.files import ingest_files
from posydon_pipelines.ingest.report import IngestReport
from posydon_pipelines.ingest.synthetic import ingest_synthetic

__all__ = ["IngestReport", "fetch_source", "ingest_files", "ingest_synthetic"]
