"""Runs the examples of the manual as they are written."""

import re

import ridepricing as rp
from ridepricing._program import find_program
from support import ROOT, play


def run_examples(page, written, here):
    """Gives the names that a page's examples leave behind. One thing that is written there is another here."""
    code = "\n".join(re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL))
    assert code.count(written) == 1
    names = {}
    exec(compile(code.replace(written, here), page, "exec"), names)
    return names


def test_the_python_page(lab):
    names = run_examples("python.md", "http://localhost:5080", lab.url)
    assert list(names["learned"].table()) == ["myopic", "PPO"]
    cells = lab.compare(names["mine"], names["theirs"], metric="profit")["cells"]
    assert [(cell["policy"], cell["computedElsewhere"]) for cell in cells] == [("myopic", True), ("Mine", True), ("fixed", False)]


def test_the_protocols_client_plays_the_packages_episode():
    names = run_examples("protocol.md", '["ridepricing", "pipe"]', repr([*find_program(), "pipe"]))
    assert names["child"].returncode == 0
    with rp.make("surge") as env:
        assert play(env, lambda _: {}, seed=1)[2][-1]["metrics"] == names["metrics"]
