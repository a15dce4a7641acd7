import os
import sys
import tempfile
import urllib.request
import webbrowser
from urllib.parse import urlsplit

import pytest

from postproc.core.errors import InputError
from postproc.ui import launcher
from postproc.ui.server import serving

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@pytest.fixture(autouse=True)
def own_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr("signal.signal", lambda *_: None)


def test_the_launcher_needs_no_console_and_quits_without_a_trace(tmp_path, monkeypatch):
    seen = []

    def browse(address):
        print("nobody sees this")
        seen.extend([urlsplit(address).hostname, len(list(tmp_path.iterdir()))])
        with DIRECT.open(urllib.request.Request(f"{address}quit", b"", {"Origin": address.rstrip("/")})) as answer:
            seen.append("kapatıldı" in answer.read().decode())
        return True

    monkeypatch.setattr(webbrowser, "open", browse)
    monkeypatch.setattr(sys, "stdout", None)
    launcher.main()
    sys.stdout.close()
    assert seen == ["127.0.0.1", 1, True]
    assert list(tmp_path.iterdir()) == []


def test_a_port_in_use_is_named():
    with serving() as page, pytest.raises(InputError, match="cannot be used"), serving(urlsplit(page.address).port):
        pass


def test_an_idle_page_ends_and_only_abandoned_folders_are_swept(tmp_path):
    for name in ("postproc-ui-old", "postproc-ui-running", "other"):
        (tmp_path / name).mkdir()
    for name in ("postproc-ui-old", "other"):
        os.utime(tmp_path / name, (0, 0))
    with serving() as page:
        page.wait(idle_seconds=0)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["other", "postproc-ui-running"]
