"""Files whose text is long, or passes the limit."""

import gzip
import lzma
import os
import random
import threading
import tracemalloc
from contextlib import suppress

import pytest

from hybrid_async import InputError
from hybrid_async.formats import text
from hybrid_async.formats.text import read_text

MB = 1_000_000
PACKERS = {
    ".cnf": bytes,
    ".gz": lambda data: gzip.compress(data, 1),
    ".xz": lambda data: lzma.compress(data, preset=0),
    ".lzma": lambda data: lzma.compress(data, lzma.FORMAT_ALONE, preset=0),
}


def offer(path, data, piped):
    def feed():
        with suppress(BrokenPipeError):
            path.write_bytes(data)

    if not piped:
        feed()
    elif hasattr(os, "mkfifo"):
        os.mkfifo(path)
        threading.Thread(target=feed, daemon=True).start()
    else:
        pytest.skip("needs named pipes")
    return path


def peak_of_refusal(path, words):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=words):
            read_text(path)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("suffix", [".gz", ".xz"])
def test_a_file_that_expands_past_the_limit_is_refused_in_little_memory(tmp_path, suffix):
    path = offer(tmp_path / f"f{suffix}", PACKERS[suffix](b" " * 5 * MB) * 101, piped=False)
    assert peak_of_refusal(path, "limit of 500,000,000 bytes$") < 50 * MB


@pytest.mark.parametrize("piped", [False, True])
def test_so_is_a_plain_file_or_a_pipe(tmp_path, monkeypatch, piped):
    monkeypatch.setattr(text, "MAX_BYTES", 60 * MB)
    assert peak_of_refusal(offer(tmp_path / "f.cnf", b" " * 61 * MB, piped), "passes the limit") < 50 * MB


def test_a_huge_dictionary_is_not_filled(tmp_path, monkeypatch):
    def with_dictionary(data):
        packed = PACKERS[".lzma"](data)
        return offer(tmp_path / "f.lzma", packed[:1] + (1 << 30).to_bytes(4, "little") + packed[5:], False)

    monkeypatch.setattr(text, "_LZMA_MEMORY", MB)
    assert read_text(with_dictionary(b"short")) == "short"
    with pytest.raises(InputError, match=r"limit of 1,000,000 bytes .* dictionary: unpack it first"):
        read_text(with_dictionary(b" " * 2 * MB))
    assert len(read_text(offer(tmp_path / "g.lzma", PACKERS[".lzma"](b" " * 2 * MB), False))) == 2 * MB


@pytest.mark.parametrize("piped", [False, True])
@pytest.mark.parametrize("suffix", PACKERS)
def test_a_text_that_is_measured_first_is_read_whole(tmp_path, monkeypatch, suffix, piped):
    whole = random.Random(0).randbytes(5_000).hex()
    monkeypatch.setattr(text, "_CHUNK", 300)
    monkeypatch.setattr(text, "_UNMEASURED_BYTES", 1_000)
    monkeypatch.setattr(text, "MAX_BYTES", len(whole))
    assert read_text(offer(tmp_path / f"f{suffix}", PACKERS[suffix](whole.encode()), piped)) == whole
