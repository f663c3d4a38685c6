"""JSON Schemas of the plant and event files, for editors. `make schemas` writes them."""

import json
import sys
from pathlib import Path
from typing import Any

from gdm.formats.text import write_file
from gdm.schema.event import Event
from gdm.schema.plant import Plant

_NAME_LISTS = {"top", "include", "failed", "succeeded", "tested", "working", "out_of_service", "and", "or", "xor", "of"}
_ALSO = dict.fromkeys(_NAME_LISTS, "string") | {"exclusive": "array"}
"""What else the reader takes: one name for a list of one, and rules without names."""


def schema_texts() -> dict[str, str]:
    """The text of each JSON Schema, by file name."""
    texts = {}
    for name, model in (("plant", Plant), ("event", Event)):
        schema = {"$schema": "https://json-schema.org/draft/2020-12/schema", **model.model_json_schema()}
        schema["description"] = schema["description"].partition("\n\n")[0]  # the rest is about the Python class
        for definition in (schema, *schema["$defs"].values()):
            properties: dict[str, Any] = definition["properties"]
            for key in _ALSO.keys() & properties.keys():
                usual = properties[key]
                words = {word: usual.pop(word) for word in ("title", "description", "default") if word in usual}
                properties[key] = words | {"anyOf": [{"type": _ALSO[key]}, usual]}
        texts[f"{name}.schema.json"] = json.dumps(schema, indent=2, ensure_ascii=False, sort_keys=True) + "\n"
    return texts


if __name__ == "__main__":
    for file, text in schema_texts().items():
        write_file(Path(sys.argv[1], file), text, force=True)
