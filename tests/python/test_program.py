import gc
import os
import re
import signal
import struct
import subprocess

import pytest

import ridepricing as rp
from ridepricing._program import Program
from support import PATIENCE_SECONDS, ROOT, SCENARIOS, is_running, posix_only, start_python, wait_until

pytestmark = posix_only

# Each prints its child's id, and then stays as it is until it is stopped.
IDLE = """
env = rp.make("pooling")
print(env.pid, flush=True)
time.sleep(1000)
"""
BUSY = """
send = rp._program.Program.send
def send_and_report(program, tag, body):
    send(program, tag, body)
    if tag == b"CTRL":
        print(program.pid, flush=True)
rp._program.Program.send = send_and_report
# After the policy's one decision the child trains for hours, and reads nothing.
learner = {"algorithm": "q-learning", "episodes": 100_000, "scenario": {"requests": 20_000}}
study = {"market": "competition", "scenario": {"requests": 1}, "policies": [learner], "seeds": 1, "evaluationEpisodes": 1}
rp.evaluate(lambda _: {"price": 3}, study, jobs=1)
"""


def fake_program(folder, monkeypatch, script):
    path = folder / "ridepricing"
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    monkeypatch.delenv("RIDEPRICING")
    monkeypatch.setenv("PATH", str(folder))


def test_the_package_has_the_products_version():
    assert rp.__version__ == re.search("<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text())[1]


def test_a_missing_program_says_where_it_was_looked_for(tmp_path, monkeypatch):
    monkeypatch.setenv("RIDEPRICING", str(tmp_path / "absent"))
    with pytest.raises(rp.ProgramNotFoundError, match=r"RIDEPRICING is .*absent"):
        rp.make("surge")
    monkeypatch.delenv("RIDEPRICING")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(rp.ProgramNotFoundError, match="not found on PATH"):
        rp.make("surge")


@pytest.mark.parametrize(
    ("script", "error", "message"),
    [
        (r"""printf 'HELO\040\0\0\0{"protocol":2,"version":"3.1.4"}'""", rp.VersionError, r"version 3\.1\.4.*protocol 2.*protocol 1"),
        ("echo \"Unrecognized command or argument 'pipe'.\" >&2; exit 2", rp.VersionError, "another version, with no command"),
        ("echo Something else entirely", rp.VersionError, "another program"),
        ("echo You must install .NET >&2; exit 131", rp.ProgramDiedError, "exit code 131. You must install"),
    ],
)
def test_another_program_is_named(tmp_path, monkeypatch, script, error, message):
    fake_program(tmp_path, monkeypatch, script)
    with pytest.raises(error, match=message):
        rp.make("surge")


def test_a_dead_child_says_how_it_died():
    with rp.make("pooling") as env:
        env.reset()
        os.kill(env.pid, signal.SIGKILL)
        with pytest.raises(rp.ProgramDiedError, match="killed by signal 9"):
            env.step(0.5)
        with pytest.raises(rp.RidePricingError, match=r"no longer running.*signal 9"):
            env.reset()


def test_closing_or_dropping_an_environment_ends_its_child():
    closed, dropped = rp.make("pooling"), rp.make("pooling")
    pids = [closed.pid, dropped.pid]
    assert all(map(is_running, pids))
    closed.close()
    del dropped
    gc.collect()
    assert not any(map(is_running, pids))
    with pytest.raises(rp.RidePricingError, match="closed"):
        closed.reset()


@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
@pytest.mark.parametrize("script", [IDLE, BUSY], ids=["idle", "busy"])
def test_no_child_outlives_python(script, stop):
    preamble = "import signal, time, ridepricing as rp; signal.signal(signal.SIGINT, signal.default_int_handler)"
    with start_python("-c", preamble + script, stderr=subprocess.DEVNULL) as python:
        child = None
        try:
            child = int(python.stdout.readline())
            assert is_running(child)
            python.send_signal(getattr(signal, stop))
            python.wait(PATIENCE_SECONDS)
            wait_until(lambda: not is_running(child))
        finally:
            python.kill()
            if child is not None and is_running(child):
                os.kill(child, signal.SIGKILL)


def test_after_ctrl_c_in_a_step_a_reset_goes_on(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    with rp.make("pooling") as env:
        expected, first_child = env.reset(seed=1)[0], env.pid
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(Program, "receive", interrupt)
            env.step(0.5)
        assert not is_running(first_child)
        assert (env.reset(seed=1)[0] == expected).all()


def test_a_forked_python_leaves_the_child_to_its_parent():
    script = """
import os, ridepricing as rp
env = rp.make("pooling")
if os.fork() == 0:
    try:
        env.reset()
    except rp.RidePricingError as error:
        print(error)
else:
    os.wait()
    print(env.reset()[0].shape)
"""
    output = start_python("-c", script).communicate(timeout=PATIENCE_SECONDS)[0]
    assert "Call make in each process" in output
    assert "(1, 7)" in output


@pytest.mark.parametrize(
    ("tag", "body", "message"),
    [
        (b"CTRL", struct.pack("<2d", 1, 1), "has 16 bytes, but 8 are due for 1 unit with 1 control"),
        (b"WHAT", b"", '"WHAT" came where CTRL was due'),
        (b"PLAY", b'{"sead": 1}', "PLAY cannot be read.*sead"),
    ],
)
def test_a_client_that_breaks_the_protocol_is_told_how(tag, body, message):
    program = Program()
    program.send_json(b"OPEN", {"experiment": {"market": "pooling", "scenario": SCENARIOS["pooling"]}})
    program.expect(b"PROB")
    program.send_json(b"PLAY", {"seed": 1, "episode": 0})
    program.expect(b"STEP")
    program.send(tag, body)
    with pytest.raises(rp.InputError, match=message):
        program.receive()
