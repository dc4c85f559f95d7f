"""The command's questions, in a real pseudo-terminal."""

import os
import select
import subprocess
import sys
import tomllib

import pytest

pty = pytest.importorskip("pty")

STOPS = "id,x,y,demand,Parking,Bay,Status\ndepot,0,0,0,,,\nA,3,4,2,5,1,Green\nB,6,8,2,5,2,Amber\n"
STOPS += "C,9,12,2,5,2,Red\n"
COMMAND = [sys.executable, "-m", "vrptw", "solve", "t.csv", "--threads=1", "--work-limit=1000"]


def at_a_terminal(folder, *dialogue):
    """Each step waits for a text, and types a line. Returns the exit status and the screen."""
    (folder / "t.csv").write_text(STOPS)
    ours, theirs = pty.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    with subprocess.Popen(COMMAND, cwd=folder, **streams) as process:
        os.close(theirs)
        screen, seen, steps = "", 0, list(dialogue)
        try:
            while select.select([ours], [], [], 60)[0] and (text := os.read(ours, 4096)):
                screen += text.decode(errors="replace")
                if steps and steps[0][0] in screen[seen:] and screen.endswith(": "):
                    os.write(ours, steps.pop(0)[1].encode())
                    seen = len(screen)
            process.kill()
        except OSError:  # the command has ended
            pass
        finally:
            os.close(ours)
    assert not steps, screen
    return process.returncode, screen


def test_it_asks_in_turn_and_saves_the_answers(tmp_path):
    status, screen = at_a_terminal(
        tmp_path,
        ("'Green' may or may not", "9\n"),
        ("Its number", "1\n"),
        ("'Amber' may or may not", "1\n"),
        ("'Red' may or may not", "2\n"),
        ("column 'Parking'", "2\n"),
        ("column 'Bay'", "3\n"),
        ("needs a capacity", "1\n"),
        ("Q", "many\n"),
        ("neither a number", "1\n"),
        ("Q", "2\n"),
        ("Save these answers in vrptw.toml?", "\n"),
    )
    assert (status, "Vehicles: 2" in screen) == (0, True), screen
    assert tomllib.loads((tmp_path / "vrptw.toml").read_text()) == {
        "columns": [
            "status open green=Status",
            "status open amber=Status",
            "status cancelled red=Status",
            "setup=Parking",
        ],
        "details": ["Bay"],
        "capacity": "2",
    }
    status, screen = at_a_terminal(tmp_path)
    assert (status, "Vehicles: 2" in screen, "vrptw.toml" in screen) == (0, True, True)


def test_all_may_be_details_and_nothing_need_be_saved(tmp_path):
    steps = ("none of the 3", "a\n"), ("needs a capacity", "2\n"), ("Save these", "n\n")
    assert at_a_terminal(tmp_path, *steps)[0] == 0
    assert not (tmp_path / "vrptw.toml").exists()


@pytest.mark.parametrize("keys", ["q\n", "\x04"])
def test_stopping_lists_what_is_open(tmp_path, keys):
    status, screen = at_a_terminal(tmp_path, ("Its number", keys))
    assert (status, "--details Bay" in screen.partition("Error: t.csv")[2]) == (2, True)


def test_it_never_waits_for_a_pipe(tmp_path):
    (tmp_path / "t.csv").write_text(STOPS)
    ours, theirs = pty.openpty()
    with subprocess.Popen(COMMAND, cwd=tmp_path, stdin=subprocess.PIPE, stderr=theirs) as process:
        assert process.wait(60) == 2
    os.close(ours)
    os.close(theirs)
