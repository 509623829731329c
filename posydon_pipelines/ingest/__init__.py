"""Loading files, downloads and the synthetic site into the warehouse."""

from posydon_pipelines.ingest.files import ingest_files
from posydon_pipelines.ingest.report import IngestReport
from posydon_pipelines.ingest.synthetic import ingest_synthetic

__all__ = ["IngestReport", "ingest_files", "ingest_synthetic"]
