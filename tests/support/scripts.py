"""Running Python in a process of its own."""

import subprocess
import sys
import textwrap


def run_script(body):
    start = "import vrptw\nfrom vrptw.experiments import generate\n"
    done = subprocess.run(
        [sys.executable, "-c", start + textwrap.dedent(body)],
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()
