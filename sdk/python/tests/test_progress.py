import random

from toolbus._progress import PartitionProgress


def test_stays_at_the_first_unfinished_record_and_lists_what_is_done_beyond() -> None:
    progress = PartitionProgress()
    assert progress.position() is None
    for offset in range(10, 17):
        progress.begin(offset)
    for offset in (10, 12, 13, 15, 16):
        progress.finish(offset)

    assert progress.position() == (11, "done=12-13,15-16")


def test_over_any_handovers_every_record_finishes_exactly_once() -> None:
    chance = random.Random(7)
    finished = []
    start, metadata = 0, ""
    while start < 300:
        owner = PartitionProgress(metadata)
        for offset in filter(owner.begin, range(start, min(300, start + chance.randint(1, 80)))):
            if chance.random() < 0.66:
                finished.append(offset)
                owner.finish(offset)
        position = owner.position()
        assert position is not None
        start, metadata = position

    assert sorted(finished) == list(range(300))
