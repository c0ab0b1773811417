"""A client of a running portal."""

import http.client
import json
import os
import pathlib
import re
import time
import urllib.error
import urllib.parse
import urllib.request
import warnings
from dataclasses import dataclass
from typing import Any

from ._progress import ProgressBar
from ._study import Study, text_of
from .errors import InputError, PortalError
from .results import Results

_POLL_SECONDS = 0.5
_LOOPBACK = ("localhost", "127.0.0.1", "::1")


class Portal:
    """A portal at an address. One with accounts needs a token, given here or in ``$RIDEPRICING_TOKEN``."""

    def __init__(self, url: str = "http://localhost:5080", token: str | None = None, *, timeout: float = 300) -> None:
        address = urllib.parse.urlsplit(url)
        if address.scheme not in ("http", "https") or not address.hostname:
            raise InputError(f"The portal is {url!r}, but must be an address such as http://localhost:5080.")
        self.url = url.rstrip("/")
        self._token = (token or os.environ.get("RIDEPRICING_TOKEN", "")).strip()
        if not re.fullmatch(r"[!-~]*", self._token):
            raise InputError("The token holds characters that no token has.")
        self._timeout = timeout
        proxies = urllib.request.ProxyHandler({} if address.hostname in _LOOPBACK else None)
        self._opener = urllib.request.build_opener(proxies, _NoRedirects)

    def __repr__(self) -> str:
        return f"Portal({self.url!r})"

    def run(self, study: Study) -> "Experiment":
        """Launches a study: a file's path, a ready study's id, YAML text or a dict. Its ``trips`` name a data set of the portal."""
        return Experiment(self, self._json("POST", "/api/experiments", self._file_of(study), "application/yaml")["id"])

    def upload(self, results: Results | str | os.PathLike[str]) -> "Experiment":
        """Adds results, or a saved bundle, as a new experiment. The portal marks those of ``evaluate`` as computed elsewhere."""
        bundle = results.bundle() if isinstance(results, Results) else pathlib.Path(results).read_bytes()
        return Experiment(self, self._json("POST", "/api/experiments/import", bundle, "application/zip")["id"])

    def experiment(self, id: str) -> "Experiment":
        """The experiment with this id, which ends its page's address."""
        experiment = Experiment(self, id)
        experiment.status()
        return experiment

    def find(self, words: str = "", **filters: str | int) -> list["Experiment"]:
        """The newest experiments that match. The filters are those of the API, such as ``market``, ``state``, ``tag`` and ``take``."""
        query = urllib.parse.urlencode({"q": words, **filters})
        return [Experiment(self, found["id"]) for found in self._json("GET", f"/api/experiments?{query}")]

    def compare_url(self, *experiments: "Experiment") -> str:
        """The page that compares all cells of these experiments."""
        return f"{self.url}/compare?{_compared(experiments)}"

    def compare(self, *experiments: "Experiment", metric: str | None = None, baseline: str | None = None) -> dict[str, Any]:
        """That comparison as a document. A baseline is a cell's ``key``; by default it is the first."""
        chosen = urllib.parse.urlencode({key: value for key, value in {"metric": metric, "baseline": baseline}.items() if value})
        document: dict[str, Any] = self._json("GET", f"/api/compare?{_compared(experiments)}&{chosen}")
        return document

    def _file_of(self, study: Study) -> bytes:
        if (text := text_of(study)) is not None:
            return text.encode()
        path = pathlib.Path(str(study)).expanduser()
        if path.is_file():
            return path.read_bytes()
        if isinstance(study, str) and re.fullmatch(r"[\w-]+/[\w-]+", study, re.ASCII):
            return self._request("GET", f"/api/studies/{study}")
        raise InputError(f"{study}: There is no such file.")

    def _json(self, method: str, path: str, body: bytes | None = None, media_type: str | None = None) -> Any:
        answer = self._request(method, path, body, media_type)
        try:
            return json.loads(answer)
        except ValueError:
            raise PortalError(f"{self.url} did not answer as a RidePricing portal does.") from None

    def _request(self, method: str, path: str, body: bytes | None = None, media_type: str | None = None) -> bytes:
        request = urllib.request.Request(self.url + path, body, {"Content-Type": media_type} if media_type else {}, method=method)
        if self._token:
            request.add_header("Authorization", f"Bearer {self._token}")
        try:
            with self._opener.open(request, timeout=self._timeout) as response:
                return bytes(response.read())
        except urllib.error.HTTPError as error:
            with error:
                raise PortalError(_refusal(error), error.code) from None
        except (OSError, http.client.HTTPException) as error:
            raise PortalError(f"The portal at {self.url} cannot be reached: {getattr(error, 'reason', error)}") from error


@dataclass(frozen=True)
class Experiment:
    """An experiment in a portal."""

    portal: Portal
    id: str

    @property
    def url(self) -> str:
        """Its page."""
        return self.portal.url + self._page

    def status(self) -> dict[str, Any]:
        """Its ``state``, ``progress``, ``runs`` and more, as the API gives them."""
        status: dict[str, Any] = self.portal._json("GET", f"/api{self._page}")
        return status

    def results(self) -> Results:
        """The results so far."""
        document = self.portal._json("GET", f"/api{self._page}/results")
        return Results(document, lambda: self.portal._request("GET", f"/api{self._page}/export/bundle.zip"))

    def wait(self, timeout: float | None = None, progress: bool | None = None) -> Results:
        """Waits until its runs have ended, with a progress bar. After a timeout or Ctrl+C they go on in the portal."""
        started = time.monotonic()
        with ProgressBar(progress) as bar:
            while (status := self.status())["state"] in ("queued", "running"):
                left = "" if status["secondsLeft"] is None else f", about {status['secondsLeft']:,.0f} s left"
                bar.show(status["waitsFor"] or status["state"] + left, status["progress"])
                if timeout is not None and time.monotonic() - started >= timeout:
                    raise TimeoutError(f"The experiment is still {status['state']} after {timeout} s, and goes on at {self.url}")
                time.sleep(_POLL_SECONDS)
        if status["state"] != "finished":
            causes = [run["error"] for run in status["runs"] if run["error"]]
            warnings.warn(f"The experiment ended as {status['state']}, so its results have gaps. {''.join(causes[:1])}", stacklevel=2)
        return self.results()

    def cancel(self) -> None:
        """Cancels its unfinished runs."""
        self.portal._request("POST", f"/api{self._page}/cancel", b"")

    @property
    def _page(self) -> str:
        return f"/experiments/{urllib.parse.quote(self.id, safe='')}"


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """A redirect would carry the token to another address, and turn a launch into a listing."""

    def redirect_request(self, *_: Any) -> None:
        return None


def _compared(experiments: tuple[Experiment, ...]) -> str:
    return urllib.parse.urlencode({"experiments": ",".join(experiment.id for experiment in experiments)}, safe=",")


def _refusal(error: urllib.error.HTTPError) -> str:
    if location := error.headers.get("Location"):
        return f"The portal redirects to {location}. Give Portal its final address."
    try:
        cause = json.load(error)["detail"]
    except (ValueError, KeyError, TypeError):
        cause = error.reason
    advice = " Give Portal a token, which the portal's Account page makes." if error.code == 401 else ""
    return f"The portal answered {error.code}: {cause}{advice}"
