"""The published cases for weather and buildings."""

import json

from tests.support import shared


def field_case(name):
    """A case's inputs and expected values."""
    cases = json.loads(shared("physics/field_cases.json").read_text(encoding="utf-8"))["cases"]
    case = next(each for each in cases if each["id"] == name)
    return case["inputs"], case["expected"]
