"""Limits on cores and memory, read from a made-up /proc and cgroup tree."""

import os

import pytest

from vrptw._model import machine
from vrptw._search.options import TeamOptions

VERSION_2 = "30 23 0:26 / {0}/my\\040groups rw shared:4 - cgroup2 cgroup2 rw\n"
VERSION_1 = (
    "31 23 0:27 {1} {0}/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
    "32 23 0:28 {1} {0}/memory rw - cgroup cgroup rw,memory\n"
    "33 23 0:29 {1} {0}/cpuset rw - cgroup cgroup rw,cpuset\n"
)
IN_VERSION_1 = "3:cpuset:/\n2:memory:/a/b\n1:cpu,cpuacct:/a/b\n0::/\n"


@pytest.fixture
def host(tmp_path, monkeypatch):
    monkeypatch.setattr(machine, "_PROCESS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)
    for name in ("OMP_NUM_THREADS", "OMP_THREAD_LIMIT"):
        monkeypatch.delenv(name, raising=False)

    def lay(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        return machine.usable_cores(), machine.usable_memory()

    return lay


def test_the_tightest_of_nested_groups_counts_in_version_2(host, tmp_path):
    assert host(
        {
            "cgroup": "0::/a/b\n",
            "mountinfo": VERSION_2.format(tmp_path),
            "my groups/a/cpu.max": "250000 100000",
            "my groups/a/b/cpu.max": "max 100000",
            "my groups/other/cpu.max": "100000 100000",
            "my groups/a/memory.max": "9000",
            "my groups/a/b/memory.max": "7000",
        }
    ) == (3, 7000)


@pytest.mark.parametrize(("root", "folder"), [("/", "a"), ("/a/b", "."), ("/elsewhere", ".")])
def test_version_1_on_a_host_and_in_a_container(host, tmp_path, root, folder):
    assert host(
        {
            "cgroup": IN_VERSION_1,
            "mountinfo": VERSION_1.format(tmp_path, root),
            f"cpu/{folder}/cpu.cfs_quota_us": "200000",
            f"cpu/{folder}/cpu.cfs_period_us": "100000",
            "cpu/a/b/cpu.cfs_quota_us": "-1",
            "cpu/a/b/cpu.cfs_period_us": "100000",
            f"memory/{folder}/memory.limit_in_bytes": "5000",
        }
    ) == (2, 5000)


@pytest.mark.parametrize(
    ("number", "limit", "threads"),
    [("3", "", 3), ("4,2", "", 4), ("", "5", 5), ("8", "2", 2), ("0", "x", 16), ("5000", "", 1024)],
)
def test_the_default_thread_count_follows_openmp(host, monkeypatch, number, limit, threads):
    monkeypatch.setenv("OMP_NUM_THREADS", number)
    monkeypatch.setenv("OMP_THREAD_LIMIT", limit)
    assert TeamOptions.checked(None, "eager", 0, None).threads == threads
    assert TeamOptions.checked(7, "eager", 0, None).threads == 7
