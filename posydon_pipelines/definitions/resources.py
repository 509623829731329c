"""The workspace as a Dagster resource."""

from collections.abc import Generator
from contextlib import contextmanager
from typing import Self

import dagster as dg
from pydantic import Field

from posydon_pipelines.workspace import Workspace

_LOCK_TAG = "posydon/lock"


class WorkspaceResource(dg.ConfigurableResource["WorkspaceResource"]):
    """A workspace, locked for the whole of a run so that no other command comes between its steps."""

    folder: str = Field(description="The folder that holds farm.toml.")
    overrides: list[str] = Field(default=[], description="Settings for this run, each as section.key=value.")

    def open(self) -> Workspace:
        """Load the settings as they are now."""
        return Workspace.open(self.folder, self.overrides)

    @contextmanager
    def yield_for_execution(self, context: dg.InitResourceContext) -> Generator[Self, None, None]:
        """Hold the lock, and tag the run meanwhile, so that the next holder can tell if it was killed."""
        with self.open().warehouse.locked():
            instance, run = context.instance, context.run
            assert instance is not None and run is not None
            close_killed_runs(instance)
            instance.add_run_tags(run.run_id, {_LOCK_TAG: "held"})
            try:
                yield self
            finally:
                instance.add_run_tags(run.run_id, {_LOCK_TAG: "released"})


def close_killed_runs(instance: dg.DagsterInstance) -> None:
    """Mark as failed the runs that died holding the workspace's lock. Call it while holding that lock."""
    unfinished = [dg.DagsterRunStatus.STARTED, dg.DagsterRunStatus.CANCELING]
    for run in instance.get_runs(dg.RunsFilter(statuses=unfinished, tags={_LOCK_TAG: "held"})):
        instance.report_run_failed(run, "The process was killed. The days that it committed are kept.")
