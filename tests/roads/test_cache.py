"""Whatever goes wrong, the cache works afterwards or is rebuilt."""

import errno
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from vrptw import read, solve, write

from ..support.town import stops_at

STOPS = stops_at(east=(6, 8))


def command(town, tmp_path):
    (tmp_path / "s.csv").write_text("id,lat,lon\ndepot,50,10\nA,50.01,10.006\n")
    words = [sys.executable, "-m", "vrptw", "inspect", tmp_path / "s.csv", "--roads", town]
    return subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


def folders(cache):
    return sorted(path.name.split("-")[0] for path in cache.iterdir() if path.is_dir())


def test_a_map_is_prepared_once_also_under_another_name(town, cache, tmp_path, monkeypatch):
    day = read(STOPS, roads=town)
    monkeypatch.setattr(subprocess, "Popen", None)
    assert read(STOPS, roads=shutil.copy(town, tmp_path / "copy.osm")) == day


@pytest.mark.parametrize("name", ["map.osrm.hsgr", "manifest.json"])
def test_a_damaged_cache_is_rebuilt(town, cache, name):
    day = read(STOPS, roads=town)
    [path] = cache.glob(f"profile-*/{name}")
    path.write_bytes(bytes(path.stat().st_size))
    assert read(STOPS, roads=town) == day


def test_two_commands_at_once_share_one_cache(town, cache, tmp_path):
    assert [run.wait() for run in [command(town, tmp_path), command(town, tmp_path)]] == [0, 0]
    assert folders(cache) == ["area", "profile"]


@pytest.mark.parametrize("sign", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_command_leaves_nothing_in_the_way(town, cache, tmp_path, sign):
    run = command(town, tmp_path)
    while run.poll() is None and not list(cache.glob("profile-*.part*")):
        time.sleep(0.005)
    run.send_signal(sign)
    assert run.wait() != 0
    assert command(town, tmp_path).wait() == 0
    assert folders(cache) == ["area", "profile"]


def test_a_full_disk_is_named_and_leaves_nothing_behind(town, cache, monkeypatch):
    def no_room(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_text", no_room)
        with pytest.raises(
            (OSError, ValueError), match=r"could not be prepared in .*No space left"
        ):
            read(STOPS, roads=town)
    assert folders(cache) == []
    assert read(STOPS, roads=town).duration[0, 1] > 0


def test_a_plan_outlives_its_cache_with_straight_lines(town, cache, tmp_path):
    result = solve(read(STOPS, roads=town), work_limit=1000, threads=1)
    shutil.rmtree(cache)
    with pytest.warns(UserWarning, match="drawn as straight lines"):
        write(result, tmp_path / "plan.geojson")
