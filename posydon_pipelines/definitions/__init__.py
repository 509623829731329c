"""Dagster's view of a workspace: a module per concept. The work itself is done by plain functions.

``posydon ui`` loads this package, with the workspace named in ``POSYDON_WORKSPACE``.
"""

import json
import os
import warnings

import dagster as dg

from posydon_pipelines.definitions.build import build_definitions
from posydon_pipelines.workspace import Workspace

OVERRIDES_VARIABLE = "POSYDON_OVERRIDES"

# We rely on backfill policies; Dagster itself passes `owners` when it copies a sensor.
warnings.filterwarnings("ignore", "Parameter `(backfill_policy|owners)`", dg.BetaWarning)


@dg.definitions
def defs() -> dg.Definitions:
    """Build the definitions of the workspace that the environment names."""
    overrides = json.loads(os.environ.get(OVERRIDES_VARIABLE, "[]"))
    return build_definitions(Workspace.open(os.environ.get("POSYDON_WORKSPACE") or ".", overrides))
