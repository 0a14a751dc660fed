"""Downloads, against a server of the test's own on the loopback address."""

import io
import json
import threading
import zipfile
from collections import Counter
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import yaml
from builds import firmvol

from firmvol import read_table
from firmvol.data.public import downloads
from firmvol.data.public.publishers import fetch_table
from firmvol.errors import InputError
from firmvol.workflow.config import load_config
from firmvol.workflow.digests import checksum
from firmvol.workflow.store import load_frame, source_of

GS10 = b"observation_date,GS10\n1999-11-01,6.03\n1999-12-01,6.28\n"
REVISED = GS10 + b"2000-01-01,6.66\n"
ERROR_PAGE = b"<!DOCTYPE html><html><body>Try again later</body></html>"


def whole(body, status=200, **headers):
    return status, {"Content-Length": len(body), **headers}, body


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        status, headers, body = self.server.reply(self.path)
        if status is None:
            self.server.finished.wait(10)
            return
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


class Server(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.address = f"http://127.0.0.1:{self.server_port}"
        self.asked, self.replies, self.finished = [], [whole(GS10)], threading.Event()

    def reply(self, path):
        """The replies in turn, and the last one from then on."""
        return self.replies.pop(0) if len(self.replies) > 1 else self.replies[0]


@pytest.fixture
def server(monkeypatch):
    for scheme in ("http", "https", "all", "no"):
        monkeypatch.delenv(f"{scheme}_proxy", raising=False)
        monkeypatch.delenv(f"{scheme.upper()}_PROXY", raising=False)
    with Server() as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.finished.set()
        server.shutdown()


@pytest.fixture
def waits(monkeypatch):
    seconds = []
    monkeypatch.setattr(downloads.time, "sleep", seconds.append)
    return seconds


@pytest.fixture
def fetch(server, tmp_path, waits):
    def fetch(name="GS10", address=server.address, **changes):
        settings = {"path": tmp_path / "kept", "refresh": None, "timeout": 5, "attempts": 3}
        addresses = {"fred": address + "/fred.csv?id={id}", "wage_index": address + "/AWI.html"}
        settings |= {"backoff": 2, "addresses": addresses, **changes}
        return fetch_table(name, settings, tmp_path / "copy.csv")

    return fetch


def test_a_copy_is_kept_with_its_record_until_a_refresh(server, fetch, tmp_path):
    server.replies = [whole(GS10), whole(REVISED)]
    record = fetch()
    assert record["address"] == f"{server.address}/fred.csv?id=GS10"
    assert record["sha256"] == checksum(tmp_path / "kept" / "GS10.csv")
    assert json.loads((tmp_path / "kept" / "GS10.csv.json").read_text()) == record == fetch()
    assert len(server.asked) == 1
    for _ in range(2):
        fetch(refresh="2030-01-01")
    assert len(server.asked) == 2
    assert (tmp_path / "copy.csv").read_bytes() == REVISED


def test_retries_back_off_and_heed_the_server(server, fetch, waits):
    server.replies = [
        whole(b"", 503),
        whole(b"", 500),
        whole(b"", 429, **{"Retry-After": 30}),
        whole(GS10),
    ]
    fetch(attempts=4)
    assert waits == [2, 4, 30]


@pytest.mark.parametrize(
    ("reply", "reason", "attempts"),
    [
        (whole(ERROR_PAGE), "web page", 3),
        (whole(b"date,OTHER\n1999-01-01,1\n"), "no column 'gs10'", 3),
        ((200, {"Content-Length": 999}, GS10), "cut off", 3),
        ((200, {}, GS10[:-2]), "cut off", 3),
        ((200, {"Transfer-Encoding": "chunked"}, b"ff\r\n" + GS10), "cut off", 3),
        (whole(b"", 429), "429", 3),
        (whole(b"", 429, **{"Retry-After": 86400}), "429", 1),
        (whole(ERROR_PAGE, 404), "404", 1),
        ((None, {}, b""), "timed out", 3),
    ],
)
def test_a_failure_says_what_to_fetch_and_keeps_the_old_copy(
    server, fetch, tmp_path, reply, reason, attempts
):
    server.replies = [whole(GS10), reply]
    fetch()
    kept = tmp_path / "kept" / "GS10.csv"
    with pytest.raises(InputError, match=f"in {attempts} attempt.*{reason}") as error:
        fetch(refresh="again", timeout=5 if reply[0] else 0.1)
    assert f"Fetch {server.address}/fred.csv?id=GS10 by hand, save it as {kept}" in str(error.value)
    assert kept.read_bytes() == GS10
    assert sorted(file.name for file in kept.parent.iterdir()) == ["GS10.csv", "GS10.csv.json"]


def test_without_a_network_a_file_put_by_hand_serves(server, fetch, tmp_path):
    server.shutdown()
    server.server_close()
    with pytest.raises(InputError, match=r"no connection.*by hand"):
        fetch()
    (tmp_path / "kept" / "GS10.csv").write_bytes(ERROR_PAGE)
    with pytest.raises(InputError, match="web page"):
        fetch()
    (tmp_path / "kept" / "GS10.csv").write_bytes(GS10)
    assert fetch()["by_hand"]
    assert fetch()["by_hand"]


def test_the_proxy_comes_from_the_environment(server, fetch, monkeypatch):
    with Server() as publisher:  # listens, but never answers
        monkeypatch.setenv("http_proxy", server.address)
        fetch(address=publisher.address)
    assert server.asked == [f"{publisher.address}/fred.csv?id=GS10"]


def wage_page():
    row = '<tr><th scope="row">{}</th><td align=right>&nbsp;{:,.2f}</td></tr>\n'
    rows = "".join(row.format(year, 2799.16 * 1.05 ** (year - 1951)) for year in range(1951, 2024))
    prose = "<td>The index for 2023 is 66,621.80.</td>"
    return f"<html><table>{prose}</table><table>{rows}</table></html>".encode()


def test_the_wage_index_is_taken_from_its_page(server, fetch, tmp_path):
    server.replies = [whole(ERROR_PAGE), whole(wage_page())]
    fetch("wage_index")
    table = read_table(tmp_path / "copy.csv")
    assert (len(table), table.iloc[0].tolist()) == (73, [1951, 2799.16])


def zipped(text):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("daily.CSV", f"A preamble.\r\n\r\n{text}\r\nCopyright 2024")
    return buffer.getvalue()


def published_file(path):
    quarterly = "sasdate,GDPC1,VIXCLSx\nfactors,0,1\ntransform,5,1\n3/1/1999,1,2\n6/1/1999,3,4\n"
    files = {
        "/fred_qd.csv": quarterly.encode(),
        "/factors.zip": zipped(",Mkt-RF,SMB,HML,RF\r\n19990104,1,2,3,0\r\n19990105,1,2,3,0\r\n"),
        "/momentum.zip": zipped(",Mom   \r\n19990104,4\r\n19990105,5\r\n"),
        "/wage_index.html": wage_page(),
        "/fred?id=GS10": GS10,
    }
    return whole(files[path])


@pytest.mark.workflow
def test_the_public_preset_fetches_once_and_notices_a_file_put_by_hand(server, tmp_path):
    server.reply = published_file
    endings = {"fred": "?id={id}", "factors": ".zip", "momentum": ".zip", "wage_index": ".html"}
    addresses = {
        name: f"{server.address}/{name}{endings.get(name, '.csv')}"
        for name in load_config()["downloads"]["addresses"]
    }
    config = tmp_path / "loopback.yaml"
    config.write_text(yaml.safe_dump({"downloads": {"addresses": addresses}}))
    names = ("factors", "macro/gdp", "macro/uncertainty", "macro/ten_year_rate")
    targets = [f"results/data/{name}.parquet" for name in names]

    def build():
        return firmvol(
            "run", *targets, "-d", tmp_path, "--preset", "public", "--configfile", config
        )

    build()
    factors, _, uncertainty, rate = (tmp_path / target for target in targets)
    assert load_frame(factors)["momentum"].tolist() == [0.04, 0.05]
    assert (source_of(uncertainty).kind, source_of(rate).kind) == ("stand-in", "original")
    assert "Nothing to be done" in build().stdout
    (tmp_path / "downloads" / "GS10.csv").write_bytes(REVISED)
    build()
    assert load_frame(rate)["value"].tolist() == [6.03, 6.28, 6.66]
    assert list(Counter(server.asked).values()) == [1] * 4


def test_the_public_preset_leaves_no_series_bundled_or_simulated():
    """Only the settings are loaded; nothing is fetched."""
    macro = load_config(overrides={"preset": "wrds"})["macro"]
    assert {entry["source"] for entry in macro.values()} <= {"download", "none"}


def test_the_public_preset_names_columns_that_fred_qd_has(shared):
    columns = read_table(shared / "data" / "raw" / "fred_qd.csv").columns
    macro = load_config(overrides={"preset": "public"})["macro"]
    named = [entry["column"] for entry in macro.values() if entry.get("id") == "fred_qd"]
    named = [name for entry in named for name in (entry if isinstance(entry, list) else [entry])]
    assert len(named) > 9
    assert [name for name in named if name.lower() not in columns] == []
