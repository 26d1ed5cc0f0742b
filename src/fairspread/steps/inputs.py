"""Read the input folder and its settings into the warehouse."""

import json
import logging
import os
from pathlib import Path
from typing import Any

import pyarrow as pa

from fairspread.demo.folder import write_demo
from fairspread.intake.folder import load_folder
from fairspread.intake.log import Log
from fairspread.settings import Settings
from fairspread.steps.quality import load_suites
from fairspread.steps.settings import settings_row
from fairspread.steps.sme.frozen_file import load_frozen_file
from fairspread.warehouse.folders import SETTINGS_VARIABLE, OutputFolder, data_folder
from fairspread.warehouse.step import Outputs

logger = logging.getLogger(__name__)


def read_inputs(outputs: Outputs) -> None:
    work = OutputFolder.from_environment().work
    folder = data_folder()
    if folder is None:
        folder = work / "demo"
        write_demo(folder)
    logger.info("Reading %s", folder)
    overrides = json.loads(os.environ.get(SETTINGS_VARIABLE) or "{}")
    load_inputs(outputs, folder, work / "scratch", overrides)


def load_inputs(
    outputs: Outputs, folder: Path, scratch: Path, overrides: dict[str, Any], log: Log | None = None
) -> None:
    scratch.mkdir(parents=True, exist_ok=True)
    log = log or Log()
    load_frozen_file(outputs, folder, log)
    loaded = load_folder(
        outputs.connection,
        folder,
        table_prefix=outputs.prefix,
        scratch=scratch,
        overrides=overrides,
        log=log,
    )
    load_suites(outputs, folder)
    outputs.write("settings", settings_row(loaded.settings))
    described = [
        {
            "name": name,
            "value": _as_text(getattr(loaded.settings, name)),
            "source": loaded.setting_sources[name],
            "has_illustrative_default": field.json_schema_extra is not None,
            "description": field.description,
        }
        for name, field in Settings.model_fields.items()
    ]
    outputs.write("setting_values", pa.Table.from_pylist(described))


def _as_text(value: object) -> str | None:
    if value is None:
        return None
    return str(value).lower() if isinstance(value, bool) else str(value)
