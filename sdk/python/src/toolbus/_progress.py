import re
import threading
from itertools import pairwise

_PREFIX = "done="
# Brokers take 4096 by default. Ranges that do not fit are left out, which only means that they may run again.
_MAX_METADATA = 4000


class PartitionProgress:
    """Which records of one partition are done, when they finish in any order.

    The committed offset is that of the first unfinished record. The commit's metadata lists what is done beyond it,
    so that the partition's next owner does not repeat every fast call behind a slow one.
    """

    def __init__(self, committed_metadata: str = "") -> None:
        ranges = re.findall(r"(\d+)-(\d+)", committed_metadata) if committed_metadata.startswith(_PREFIX) else []
        self._done_by_earlier_owner = [(int(first), int(last)) for first, last in ranges]
        self._unfinished: set[int] = set()
        self._next = -1
        self._lock = threading.Lock()

    def begin(self, offset: int) -> bool:
        """Notes a record as read, and says whether it still has to be handled."""
        with self._lock:
            if offset < self._next:
                # The log was truncated or the topic made anew: these offsets now name other records.
                self._unfinished = {earlier for earlier in self._unfinished if earlier < offset}
                self._done_by_earlier_owner = []
            self._next = offset + 1
            self._done_by_earlier_owner = [done for done in self._done_by_earlier_owner if done[1] >= offset]
            if any(first <= offset for first, _ in self._done_by_earlier_owner):
                return False
            self._unfinished.add(offset)
            return True

    def finish(self, offset: int) -> None:
        with self._lock:
            self._unfinished.discard(offset)

    def position(self) -> tuple[int, str] | None:
        """The offset and metadata that may be committed; nothing before the first record is read."""
        with self._lock:
            if self._next < 0:
                return None
            stops = [*sorted(self._unfinished), self._next]
            ranges = [(offset + 1, following - 1) for offset, following in pairwise(stops)]
            ranges += [(max(first, self._next), last) for first, last in self._done_by_earlier_owner]
        metadata = ""
        for first, last in ranges:
            if first <= last and len(metadata) < _MAX_METADATA:
                metadata += f"{',' if metadata else _PREFIX}{first}-{last}"
        return stops[0], metadata
