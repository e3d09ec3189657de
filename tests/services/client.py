"""A club's manager, as a program: the JSON API and tus, over real HTTP."""

import hashlib
from base64 import b64encode

import requests

from tests.installation import wait_for

TUS = {"Tus-Resumable": "1.0.0"}
BYTES = TUS | {"Content-Type": "application/offset+octet-stream"}
CHUNK_BYTES = 16 * 1024 * 1024  # as the browser sends
TIMEOUT_S = 300


class Client:
    def __init__(self, site, token):
        self.site = site
        self.token = token

    def request(self, method, path, headers=None, **options):
        headers = {"Authorization": f"Bearer {self.token}"} | (headers or {})
        return requests.request(
            method, self.site.url + path, headers=headers, timeout=TIMEOUT_S, **options
        )

    def call(self, method, path, **options):
        response = self.request(method, path, **options)
        assert response.ok, f"{method} {path}: {response.status_code} {response.text[:300]}"
        return response

    def api(self, path, method="GET", **body):
        return self.call(method, f"/api/v1{path}", json=body or None).json()

    def new_match(self, **fields):
        (club,) = self.api("/clubs")
        fields = {"title": "Against Test United", "played_on": "2026-05-01"} | fields
        return self.api(f"/clubs/{club['id']}/matches", "POST", **fields)

    def announce(self, match, path):
        """Returns the upload's address."""
        facts = {
            "Upload-Length": str(path.stat().st_size),
            "Upload-Metadata": f"filename {b64encode(path.name.encode()).decode()}",
        }
        return self.call("POST", match["upload_url"], headers=TUS | facts).headers["Location"]

    def offset(self, address):
        return int(self.call("HEAD", address, headers=TUS).headers["Upload-Offset"])

    def send(self, address, offset, content):
        """Returns the offset that the server has reached."""
        headers = BYTES | {"Upload-Offset": str(offset)}
        response = self.request("PATCH", address, headers=headers, data=content)
        if response.status_code == 409:  # the end of a broken request has been written since
            return self.offset(address)
        assert response.ok, response.text
        return int(response.headers["Upload-Offset"])

    def finish(self, address, path):
        offset = self.offset(address)
        with path.open("rb") as file:
            while offset < path.stat().st_size:
                file.seek(offset)
                offset = self.send(address, offset, file.read(CHUNK_BYTES))

    def upload(self, match, *paths):
        for path in paths:
            self.finish(self.announce(match, path), path)

    def status(self, match):
        return self.api(f"/matches/{match['id']}/status")

    def settled(self, match):
        """The state of each player's reel, once no job is left."""
        wait_for(lambda: not self.status(match)["is_busy"], lambda: self.site.log, TIMEOUT_S)
        return [player["state"] for player in self.status(match)["players"]]

    def reels(self):
        """The SHA-256 of every video and clip that is served, by its address."""
        found = []
        for reel in self.api("/reels"):
            found += [*reel["videos"], *self.api(f"/reels/{reel['id']}/clips")]
        urls = [each["url"] for each in found if each["url"]]
        return {url: hashlib.sha256(self.call("GET", url).content).hexdigest() for url in urls}
