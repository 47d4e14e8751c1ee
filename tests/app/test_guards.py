"""What the server refuses. Every request goes to a server that the test has started."""

import json
import logging
import mimetypes
import re
import signal
import socket
import subprocess
import sys
import time
from http.client import HTTPConnection
from urllib.parse import quote, urlsplit

import psutil
import pytest
from commands import flightheat

from flightheat.app import folder
from flightheat.app.server import serving
from flightheat.inputs import limits

FLIGHT = "time (s),altitude (m),speed (m/s)\n0,0,0\n4,600,300\n9,1350,0\n"
CASE = """[trajectory]
file = '{}'
[[part]]
name = "p"
shape = "sphere"
radius = "10 mm"
layers = [{{ material = '{}', thickness = "1 mm" }}]
"""


class Client:
    def __init__(self, link):
        self.link = urlsplit(link)

    def connect(self):
        return HTTPConnection(self.link.hostname, self.link.port, timeout=100)

    def send(self, path, body=None, **headers):
        connection = self.connect()
        path = path if path.startswith("/") else self.link.path + path
        body = json.dumps(body) if isinstance(body, dict) else body
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request("GET" if body is None else "POST", path, body, named)
        response = connection.getresponse()
        response.text = response.read().decode()
        connection.close()
        return response

    def drop(self, name, body, **headers):
        return self.send(f"file?name={quote(name, safe='')}", body, **headers)

    def last_word(self, text, **more):
        return json.loads(self.send("work/answer", {"text": text, **more}).text.splitlines()[-1])


@pytest.fixture(scope="module")
def client():
    with serving() as server:
        yield Client(server.link)


def test_it_listens_on_loopback_only(client):
    own = [c.laddr for c in psutil.Process().net_connections() if c.status == psutil.CONN_LISTEN]
    assert [address.ip for address in own if address.port == client.link.port] == ["127.0.0.1"]


def test_its_own_page_is_let_in_and_may_load_nothing_from_elsewhere(client):
    page = client.send("")
    assert page.status == 200
    assert "default-src 'none'" in page.getheader("Content-Security-Policy")
    assert page.getheader("Access-Control-Allow-Origin") is None
    own = f"localhost:{client.link.port}"
    assert client.send("edit", {"text": ""}, Host=own, Origin=f"http://{own}").status == 200


@pytest.mark.parametrize("path", ["", "main.js", "start", "download", "edit", "file?name=a.csv"])
def test_a_foreign_host_or_origin_and_a_wrong_token_are_refused(path, client):
    port, token = client.link.port, client.link.path.strip("/")
    body = {"text": ""} if path.startswith(("edit", "file")) else None
    hosts = [f"elsewhere.test:{port}", f"127.0.0.1.elsewhere.test:{port}", "127.0.0.1", ""]
    origins = ["http://elsewhere.test", "null", "http://127.0.0.1", f"https://127.0.0.1:{port}"]
    refused = [client.send(path, body, Host=host) for host in hosts]
    refused += [client.send(path, body, Origin=origin) for origin in origins]
    for start in ("/", f"/{token[:-1]}/", f"/{token}x/", "/%C3%A9/"):
        refused.append(client.send(start + path, body))
    assert {response.status for response in refused} == {403}
    assert not any(token in response.text for response in refused)


def test_only_the_pages_own_files_are_served(client):
    for path in ("../server.py", "%2e%2e/server.py", "..%2fserver.py"):
        assert client.send(path).status == 404


def test_a_case_reads_only_what_was_dropped_or_is_bundled(client, tmp_path):
    (tmp_path / "flight.csv").write_text(FLIGHT)
    (tmp_path / "metal.toml").write_text("unseen = 1")
    outside = str(tmp_path / "flight.csv")
    for flight, material in [
        (outside, "copper"),
        (f"../../../../../..{outside}", "copper"),
        ("high-power-rocket", tmp_path / "metal.toml"),
    ]:
        error = client.last_word(CASE.format(flight, material))["error"]
        assert re.search(r"trajectory.file|\.material", error)
        assert "unseen" not in error
    assert "error" in client.last_word(CASE.format("flight.csv", "copper"), name=f"{tmp_path}/case")
    assert client.send("open", {"files": [outside]}).status == 400
    assert client.send("open", {"example": str(tmp_path / "metal")}).status == 400

    missing = client.last_word(CASE.format("flight.csv", "copper"))["error"]
    assert "flightheat-" not in missing  # The temporary folder.
    assert client.drop("flight.csv", FLIGHT).status == 200
    assert client.last_word(CASE.format("flight.csv", "copper")) == {"done": True}
    assert client.drop("flight.csv", "changed").status == 200
    assert "error" in client.last_word(CASE.format("flight.csv", "copper"))


def test_a_dropped_file_needs_a_plain_name(client, tmp_path):
    names = [str(tmp_path / "a.csv"), "../a.csv", "a\\b.csv", "..", "", "a\0", "nul.csv", "a" * 300]
    assert {client.drop(name, "x").status for name in names} == {400}
    assert list(tmp_path.iterdir()) == []


def test_uploads_have_their_limits_whether_or_not_they_declare_their_size(client, monkeypatch):
    declared = client.drop("big.csv", b"", Content_Length=str(limits.DATA_FILE_BYTES + 1))
    assert (declared.status, "256" in declared.text) == (400, True)
    assert client.send("edit", b"", Content_Length=str(3 * limits.CASE_FILE_BYTES)).status == 400
    monkeypatch.setattr(limits, "DATA_FILE_BYTES", 1000)
    assert client.drop("big.csv", iter([b"x" * 600] * 2)).status == 400
    assert "no such file" in client.send("open", {"files": ["big.csv"]}).text
    monkeypatch.setattr(folder, "MOST_FILES", 3)
    assert [client.drop(f"{n}.csv", "x").status for n in range(4)][-1] == 400


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("edit", "[" * 5000),
        ("edit", {"text": "a = 1", "edits": [[["a", "b", 3], 1]]}),
        ("edit", {"text": "a = 1", "edits": [[[0], [None]]]}),
        ("edit", {"text": "a." * 5000 + "a = 1", "edits": [[["a"], 1]]}),
        ("work/answer", {"text": "", "units": "cubits"}),
        ("margins", {"run": 1, "time": "soon"}),
    ],
    ids=range(6),
)
def test_a_malformed_request_gets_a_message(path, body, client):
    response = client.send(path, body)
    assert (response.status, list(json.loads(response.text))) == (400, ["error"])


def test_hanging_up_stops_the_work(client, monkeypatch):
    ended = []

    def endless(_, display, progress):
        try:
            for _ in range(3000):
                progress("Trying")
                time.sleep(0.01)
        except BaseException:
            ended.append("cancelled")
            raise

    monkeypatch.setattr("flightheat.app.analyses.sized", endless)
    connection, text = client.connect(), CASE.format("high-power-rocket", "copper")
    asked = json.dumps({"kind": "size", "text": text})
    connection.request("POST", client.link.path + "work/answer", asked)
    with connection.getresponse() as response:
        assert any(b"Trying" in line for line in response)
    connection.close()
    assert "error" in client.last_word("")  # It waits its turn.
    assert ended == ["cancelled"]


def test_the_page_is_told_of_a_first_use_and_stopping_in_mid_work_is_quiet(monkeypatch, caplog):
    def endless(_, display, progress):
        logging.getLogger("flightheat").info("First use")
        for _ in range(3000):
            time.sleep(0.01)
            progress("Trying")

    monkeypatch.setattr("flightheat.app.analyses.sized", endless)
    monkeypatch.setattr("flightheat.app.server._GRACE", 0.2)
    caplog.set_level(logging.INFO, "flightheat")
    with serving() as server:
        client = Client(server.link)
        connection, text = client.connect(), CASE.format("high-power-rocket", "copper")
        asked = json.dumps({"kind": "size", "text": text})
        connection.request("POST", client.link.path + "work/answer", asked)
        response = connection.getresponse()
        assert any(b"First use" in line for line in response)
    server.thread.join()
    response.close()
    assert [record.msg for record in caplog.records if record.levelno > logging.INFO] == []


def test_a_port_that_is_taken_or_a_missing_case_gets_a_message():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = flightheat("app", "--no-browser", "--port", taken.getsockname()[1])
    assert (outcome.status, "--port" in outcome.error) == (2, True)
    outcome = flightheat("app", "absent.toml", "--no-browser")
    assert (outcome.status, "absent.toml" in outcome.error) == (2, True)


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
def test_the_command_opens_a_case_with_its_files_and_leaves_nothing_behind(tmp_path, monkeypatch):
    for name in ("data", "temporary"):
        (tmp_path / name).mkdir()
    (tmp_path / "data" / "flight.csv").write_text(FLIGHT)
    (tmp_path / "mine.toml").write_text("# Mine\n" + CASE.format("data/flight.csv", "copper"))
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temporary"))
    command = [sys.executable, "-m", "flightheat", "app", tmp_path / "mine.toml", "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **pipes) as app:
        try:
            client = Client(app.stdout.readline().split()[-1])
            opened = json.loads(client.send("start").text)["opened"]
            assert re.match(r"# Mine\n.trajectory.\nfile = .flight.csv.\n", opened["text"])
            assert list((tmp_path / "temporary").glob("*/flight.csv"))
        finally:
            app.send_signal(signal.SIGTERM)
        assert (app.wait(30), app.stderr.read()) == (0, "")
    assert list((tmp_path / "temporary").iterdir()) == []


def test_without_its_extra_the_command_names_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    outcome = flightheat("app")
    assert (outcome.status, 'pip install ".[app]"' in outcome.error) == (2, True)


def test_scripts_are_served_as_scripts_whatever_the_system_calls_them():
    mimetypes.add_type("text/plain", ".js")
    with serving() as server:
        served = Client(server.link).send("main.js")
    assert served.getheader("content-type").startswith("text/javascript")
