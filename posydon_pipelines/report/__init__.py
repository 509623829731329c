"""The HTML report. ``selection`` picks runs, ``sections`` read them, ``charts`` and ``templates`` draw."""

from posydon_pipelines.report.page import write_report

__all__ = ["write_report"]
