"""The page without a browser."""

import io
import time

from postproc.ui.app import create_app
from postproc.ui.desk import Desk


class Visit:
    def __init__(self, root):
        self.desk = Desk(root)
        self.desk.recent_root = root / "recent"
        self.client = create_app(self.desk).test_client()
        self.client.get("/?lang=en")

    @property
    def space(self):
        return list(self.desk.spaces.values())[-1]

    def post(self, path, data):
        path = path if path.startswith("/") else f"/w/{self.space.key}/{path}"
        address = self.client.post(path, data=data, headers={"Origin": "http://localhost"}).location
        while self.space.worker.busy:
            time.sleep(0.01)
        return self.client.get(address, follow_redirects=True).text

    def drop(self, files, path="/check/inputs"):
        return self.post(path, {"files": [(io.BytesIO(content), name) for name, content in files.items()]})

    def download(self, what):
        return self.client.get(f"/w/{self.space.key}/download/{what}")
