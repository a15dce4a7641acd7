"""What dropping files on the page costs, and what too many of them get."""

import io
import time

from werkzeug.datastructures import FileStorage

from postproc.importers import files
from postproc.ui.app import create_app
from postproc.ui.desk import Desk
from postproc.ui.tabs import JOBS
from tests.support.projects import FIXTURES

FRAME = FIXTURES / "computed" / "etabs-frame8"


def test_an_export_is_read_once_from_drop_to_result(tmp_path, monkeypatch):
    names, read = [], files.read_contents
    monkeypatch.setattr(files, "read_contents", lambda *given: names.append(given[2]) or read(*given))
    space = Desk(tmp_path).open(JOBS["check"])

    def drop(name):
        return space.add(space.job.slots[0], [FileStorage(io.BytesIO((FRAME / name).read_bytes()), name)])

    for step in (lambda: drop("export.xlsx"), lambda: drop("project.toml"), lambda: space.submit(space.form, "en")):
        assert step()
        while space.worker.busy:
            time.sleep(0.01)
    assert (space.outcome.exit_code, names) == (0, ["export.xlsx"])


def test_too_many_files_are_not_called_too_large(tmp_path):
    dropped = {"files": [(io.BytesIO(b"a"), f"{number}.csv") for number in range(1001)]}
    client = create_app(Desk(tmp_path)).test_client()
    response = client.post("/check/inputs?lang=en", data=dropped, headers={"Origin": "http://localhost"})
    assert response.status_code == 413
    assert "files can be dropped at once" in response.text
