"""All visitors' files together take a bounded part of the server's memory."""

import base64
from weakref import WeakSet

import pytest

from dashboard.components import upload

PIECE = base64.b64encode(bytes(10**6)).decode()


@pytest.fixture(autouse=True)
def small_server(monkeypatch):
    monkeypatch.setattr(upload, "_shares", WeakSet())
    monkeypatch.setattr(upload, "MOST_HELD_BYTES", 2_500_000)


def receiver(heard):
    return upload.Receiver(10**7, lambda content, name: heard.append(len(content)), heard.append)


def test_unfinished_uploads_count_until_their_page_is_gone():
    heard = []
    stalled, later = receiver(heard), receiver(heard)
    for offset in (0, 10**6):
        stalled.receive("a", 10**7, offset, PIECE)
    later.receive("b", 10**6, 0, PIECE)
    del stalled
    later.receive("b", 10**6, 0, PIECE)
    assert heard == [upload.FULL, 10**6]


def test_a_full_server_still_takes_a_small_file_and_a_replacement():
    share, heard = upload.Share(), []
    assert share.hold("file", 2_500_000)
    assert not upload.Share().hold("file", 10**6)
    receiver(heard).receive("lesson.toml", 3, 0, base64.b64encode(b"a=1").decode())
    assert heard == [3]
    assert share.hold("file", 2_400_000)


def send(receiver, *sizes):
    for index, size in enumerate(sizes):
        receiver.receive("same.csv", size, 0, base64.b64encode(bytes(size)).decode(), index, len(sizes))


def test_files_chosen_together_arrive_together_and_share_one_limit():
    heard = []
    receiver = upload.BatchReceiver(10**6, lambda files: heard.append([*map(len, files.values())]), heard.append)
    for sizes in ((5, 6), (600_000, 600_000, 7), (8,), [1] * 25):
        send(receiver, *sizes)
    assert heard == [
        [5, 6], "Together the files are larger than the limit of 1 MB.", [8], "At most 24 files can be chosen at once.",
    ]  # fmt: skip
