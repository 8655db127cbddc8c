"""The tablets, whose real code runs in one Node process."""

import json
import subprocess
from pathlib import Path

TABLET_CODE = Path(__file__).parents[2] / "static" / "field"


class Node:
    def __init__(self, tablet_code):
        command = ["node", Path(__file__).with_name("tablets.js"), Path(tablet_code).resolve()]
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
        )

    def call(self, command, *given, tablet="", now=0, link=None):
        """`link` answers each request that the tablet makes meanwhile, with None if no reply comes."""
        self._say({"command": command, "given": given, "tablet": tablet, "now": now})
        failure = None
        while "request" in (message := json.loads(self._process.stdout.readline())):
            try:
                reply = None if failure else link(**message["request"])
            except Exception as error:
                # Node is waiting for an answer, and must finish this command before it can take another.
                reply, failure = None, error
            self._say(reply)
        if failure or "error" in message:
            raise failure or RuntimeError(message["error"])
        return message["result"]

    def close(self):
        self._process.communicate()

    def _say(self, message):
        print(json.dumps(message), file=self._process.stdin, flush=True)


class Tablet:
    """It writes as an `Installation` does at its desk. Each write returns the operation that was queued."""

    def __init__(self, name, home, node, clock):
        self.name, self.home, self._node, self._clock = name, home, node, clock

    def call(self, command, *given, link=None):
        now = int(self._clock.of(self.name).timestamp() * 1000)
        return self._node.call(command, *given, tablet=self.name, now=now, link=link)

    def records(self):
        return self.call("records")

    def create(self, form, values):
        return self.call("create", form, values)

    def amend(self, record, action, values):
        return self.call("amend", record["id"], action, values)

    def tally(self, line, step):
        return self.call("tally", line, step)
