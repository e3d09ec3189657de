"""The store in an S3-compatible bucket. Apart from the rest, as boto3 is slow to import."""

from pathlib import Path

from boto3.s3.transfer import TransferConfig
from storages.backends.s3 import S3Storage

SIGNED_FOR_S = 12 * 3600  # longer than any job
_TRANSFER = TransferConfig(max_concurrency=4)  # four parts of 8 MB in memory at a time


class BucketStorage(S3Storage):
    def put(self, path: Path, name: str) -> None:
        self.bucket.upload_file(str(path), name, Config=_TRANSFER)

    def source(self, name: str) -> str:
        return self.url(name, expire=SIGNED_FOR_S)

    def fetch(self, name: str, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        self.bucket.download_file(name, str(path), Config=_TRANSFER)

    def read_range(self, name: str, offset: int, size: int) -> bytes:
        answer = self.bucket.Object(name).get(Range=f"bytes={offset}-{offset + size - 1}")
        return answer["Body"].read()
