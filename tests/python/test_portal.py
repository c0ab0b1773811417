import http.server
import threading

import pytest

import ridepricing as rp
from support import SURGE


def test_a_launch_is_waited_for_and_gives_the_local_numbers(lab, results):
    experiment = lab.run({**SURGE, "name": "Launched \N{TAXI}", "evaluationEpisodes": 2})
    there = experiment.wait()
    assert there.document["cells"][0]["metrics"] == results.document["cells"][1]["metrics"]
    assert not experiment.status()["computedElsewhere"]
    assert lab.find("Launched") == [lab.experiment(experiment.id)]
    assert lab.upload(there).results().frame().equals(there.frame())


def test_uploaded_results_are_whole_marked_and_paired_with_the_portals_own(lab, results, tmp_path):
    results.save(tmp_path / "bundle.zip")
    uploaded, own = lab.upload(tmp_path / "bundle.zip"), lab.run({**SURGE, "evaluationEpisodes": 2})
    own.wait()
    assert uploaded.results().document == results.document
    assert uploaded.status()["computedElsewhere"]
    cells = lab.compare(own, uploaded, metric="profit")["cells"]
    assert [cell["computedElsewhere"] for cell in cells] == [False, True, True, True, True]
    assert (cells[-1]["finding"]["test"], cells[-1]["finding"]["difference"]["mean"]) == ("paired", 0)


def test_waiting_shows_progress_and_can_give_up(lab, capsys):
    # No worker takes the queue of a GPU, so it waits for as long as the test needs.
    experiment = lab.run({**SURGE, "device": "gpu"})
    with pytest.raises(TimeoutError, match="still queued"):
        experiment.wait(timeout=0, progress=True)
    assert "]   0% " in capsys.readouterr().err
    experiment.cancel()
    with pytest.warns(UserWarning, match="ended as cancelled"):
        assert experiment.wait().frame().empty


def test_a_ready_study_is_launched_by_its_id(lab):
    experiment = lab.run("pooling/quick-start")
    experiment.cancel()
    assert experiment.status()["market"] == "pooling"
    with pytest.raises(rp.PortalError, match='Did you mean "pooling/quick-start"'):
        lab.run("pooling/quick-stat")


def test_refusals_carry_the_portals_words(lab):
    with pytest.raises(rp.PortalError, match=r"rp\.evaluate") as raised:
        lab.run({**SURGE, "policies": ["external"]})
    assert raised.value.status == 400
    with pytest.raises(rp.PortalError, match="no experiment with this id"):
        lab.experiment("absent")
    with pytest.raises(rp.InputError, match="no such file"):
        lab.run("absent.yaml")
    with pytest.raises(rp.InputError, match="must be an address"):
        rp.Portal("localhost:5080")


def test_the_token_is_sent_and_follows_no_redirect():
    heard = []

    class Redirecting(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            heard.append(self.headers["Authorization"])
            self.send_response(302)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

    with http.server.HTTPServer(("127.0.0.1", 0), Redirecting) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        portal = rp.Portal(f"http://127.0.0.1:{server.server_port}", token="made-up")
        try:
            with pytest.raises(rp.PortalError, match="redirects to /elsewhere"):
                portal.find()
        finally:
            server.shutdown()
    assert heard == ["Bearer made-up"]
    with pytest.raises(rp.PortalError, match="cannot be reached"):
        portal.find()
