"""The two ways to run Bootcut, as real processes with traps in them."""

import hashlib
import os
import shutil
import signal
import sqlite3
import subprocess
from contextlib import ExitStack, closing
from urllib.parse import urlsplit
from uuid import uuid4

import boto3
import psycopg
import redis

from tests.installation import Installation, wait_for
from tests.needs import require
from tests.services.client import Client

PLAYERS = ("Mia Berg", "Noa Lind")
# The owner of the file that is being stored at each moment: see traps.py.
MOMENTS = {
    "storing an upload": "original",
    "analysing": "analysis",
    "cutting a clip": "sync",
    "finishing a reel": "video",
}


class Setup(ExitStack):
    """Nothing runs until `start`. Leaving the `with` block kills whatever still does."""

    def __init__(self, folder, server_command, **environment):
        super().__init__()
        self.folder = folder
        self.traps = folder / "traps"
        self.traps.mkdir(parents=True)
        self.environment = environment | {
            "DJANGO_SETTINGS_MODULE": "tests.services.traps",
            "TEST_TRAPS": str(self.traps),
            "BOOTCUT_LOST_AFTER_S": "4",
        }
        self.server = Installation(folder / "server", server_command, **self.environment)
        self.workers = []

    def start(self):
        for machine in (self.server, *self.workers):
            self.callback(lambda machine=machine: machine.process and machine.kill())
            machine.start()
        return self

    def found_club(self):
        token = self.server.shell(
            "from highlights.actions.accounts import create_token\n"
            "club = make_club(manager=(coach := make_user('coach')))\n"
            f"for name in {PLAYERS}: make_player(club, name)\n"
            "print(create_token(coach, 'tests'))"
        )
        return Client(self.server, token)

    def logs(self):
        return "\n".join(machine.log for machine in (self.server, *self.workers))

    def set_trap(self, moment):
        """It catches the first process to get there, and no other."""
        (self.traps / MOMENTS[moment]).touch()

    def caught(self, moment):
        """Waits for the trap to shut, and returns the id of the process in it."""
        (trap,) = wait_for(lambda: list(self.traps.glob(f"{MOMENTS[moment]}.*")), self.logs)
        return int(trap.suffix[1:])

    def release(self, moment):
        for trap in self.traps.glob(f"{MOMENTS[moment]}.*"):
            trap.unlink()


class Laptop(Setup):
    def __init__(self, folder):
        super().__init__(folder, ["serve"], BOOTCUT_SPARE_WORKERS="1")

    def query(self, sql):
        with closing(sqlite3.connect(self.server.data_dir / "bootcut.sqlite3", 30)) as database:
            return database.execute(sql).fetchall()

    def stored(self):
        folder = self.server.data_dir / "files"
        files = (path for path in folder.rglob("*") if path.is_file())
        return {str(path.relative_to(folder)): sha256(path.read_bytes()) for path in files}

    def kill_worker(self, pid=None):
        """`bootcut serve` starts another."""
        os.kill(pid or self.server.children()["analysis"], signal.SIGKILL)


class Cluster(Setup):
    """PostgreSQL, Redis and S3, with a web server and two workers that each have their own disk."""

    def __init__(self, folder):
        names = ("TEST_POSTGRES_URL", "TEST_REDIS_URL", "TEST_S3_ENDPOINT")
        postgres, broker, endpoint = servers = [os.environ.get(name) for name in names]
        require(all(servers), "PostgreSQL, Redis and S3: run it through .ci/with-services")
        name = f"bootcut{uuid4().hex}"
        with psycopg.connect(postgres, autocommit=True) as database:
            database.execute(f"CREATE DATABASE {name}")
        self.database_url = urlsplit(postgres)._replace(path=name).geturl()
        self.broker = redis.from_url(broker)
        self.broker.flushdb()
        self.bucket = boto3.resource(
            "s3",
            "us-east-1",
            endpoint_url=endpoint,
            aws_access_key_id="test",
            aws_secret_access_key="test",
        ).create_bucket(Bucket=name)
        super().__init__(
            folder,
            ["serve", "--workers", "0"],
            DATABASE_URL=self.database_url,
            BOOTCUT_BROKER_URL=broker,
            BOOTCUT_S3_BUCKET=name,
            BOOTCUT_S3_ENDPOINT=endpoint,
            BOOTCUT_S3_REGION="us-east-1",
            AWS_ACCESS_KEY_ID="test",
            AWS_SECRET_ACCESS_KEY="test",
            AWS_EC2_METADATA_DISABLED="true",
        )
        self.workers = [
            Installation(folder / f"worker{number}", ["worker"], **self.environment)
            for number in (1, 2)
        ]

    def query(self, sql):
        with psycopg.connect(self.database_url) as database:
            return database.execute(sql).fetchall()

    def stored(self):
        return {each.key: sha256(each.get()["Body"].read()) for each in self.bucket.objects.all()}

    def kill_worker(self, pid=None):
        """Its whole machine is lost, disk and all, and a new one takes its place."""
        machine = next(each for each in self.workers if pid in (None, *each.children().values()))
        pids = list(machine.children().values())
        machine.kill()
        wait_until_dead(*pids)
        shutil.rmtree(machine.data_dir)
        machine.start()


def wait_until_dead(*pids):
    def is_dead(pid):
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True).stdout
        return not state or state.startswith(b"Z")

    wait_for(lambda: all(map(is_dead, pids)), f"the end of processes {pids}")


def sha256(content):
    return hashlib.sha256(content).hexdigest()
