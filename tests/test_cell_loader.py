"""The download, against a server on loopback."""

import hashlib
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

import sing_nb as sn
from sing_nb.datasets import cells

CONTENT = b"praf,pmek\n1,2\n"


@pytest.fixture
def server(tmp_path, monkeypatch):
    (tmp_path / "served.csv").write_bytes(CONTENT)
    with HTTPServer(
        ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)
    ) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setattr(cells, "_URL", f"http://127.0.0.1:{server.server_port}/served.csv")
        monkeypatch.setattr(cells, "SHA256", hashlib.sha256(CONTENT).hexdigest())
        monkeypatch.setenv("SING_NB_DATA", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield server
        server.shutdown()


def test_one_download_fills_the_cache(server, tmp_path):
    first, _ = sn.datasets.cell_signalling()
    (tmp_path / "served.csv").unlink()
    assert sn.datasets.cell_signalling()[0].equals(first) and list(first) == ["praf", "pmek"]


def test_a_wrong_file_is_not_kept(server, tmp_path):
    (tmp_path / "served.csv").write_bytes(b"something else")
    with pytest.raises(sn.DataError, match="failed its checksum"):
        sn.datasets.cell_signalling()
    assert not list((tmp_path / "cache").iterdir())


def test_offline_says_where_to_put_the_file(server):
    server.shutdown()
    server.server_close()
    with pytest.raises(sn.DataError, match=r"offline.*cache.cyto_full_data\.csv"):
        sn.datasets.cell_signalling()
