"""The studio's addresses, called as its page calls them."""

import codecs
import json
import mimetypes
import threading
from contextlib import suppress

import pytest

from helpers import bundled, cli, results
from nextevent.studio.folder import Folder
from nextevent.studio.running import streamed
from nextevent.studio.server import create_app, listen

BANK = bundled("small_bank")
HOST = "127.0.0.1:9"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "inside").mkdir()
    (tmp_path / "outside.yaml").write_text(BANK)
    return tmp_path / "inside"


@pytest.fixture
def client(folder):
    return create_app(Folder(folder), "token", 9, {}).test_client()


@pytest.fixture
def ask(client):
    def post(address, **body):
        response = client.post(f"/token/{address}", json=body, headers={"Host": HOST})
        return json.loads(response.text.strip().rpartition("\n")[2])

    return post


def code(answer):
    return answer["problems"][0]["code"]


@pytest.mark.parametrize(
    ("path", "headers", "status"),
    [
        ("/token/", {"Host": HOST}, 200),
        ("/token/", {"Host": "localhost:9", "Origin": "http://localhost:9"}, 200),
        ("/", {"Host": HOST}, 403),
        ("/tokén/", {"Host": HOST}, 403),
        ("/other/ace/ace.js", {"Host": HOST}, 403),
        ("/token/", {"Host": "elsewhere.example:9"}, 403),
        ("/token/", {"Host": HOST, "Origin": "http://elsewhere.example"}, 403),
        ("/token/", {"Host": HOST, "Origin": "null"}, 403),
        ("/token/static/../pyproject.toml", {"Host": HOST}, 404),
    ],
)
def test_only_its_own_page_is_answered(client, path, headers, status):
    assert client.get(path, headers=headers).status_code == status


def test_it_listens_on_loopback_with_a_new_token_each_time(folder):
    (first, one), (second, other) = listen(folder, 0, {}), listen(folder, 0, {})
    with first, second:
        assert first.socket.getsockname()[0] == "127.0.0.1"
        assert one.split("/")[3] != other.split("/")[3]
        assert "error[port-taken]" in cli("studio", "--no-browser", "--port", first.socket.getsockname()[1]).stderr


def test_no_link_is_followed_out_of_the_folder(ask, folder):
    with suppress(OSError):
        (folder / "link.yaml").symlink_to(folder.parent / "outside.yaml")
    if not (folder / "link.yaml").is_symlink():
        pytest.skip("This system, or this user, cannot make a symbolic link.")
    assert code(ask("open", name="link.yaml")) == code(ask("save", name="link.yaml", text="")) == "outside-folder"
    assert (folder.parent / "outside.yaml").read_text() == BANK


def test_no_file_outside_the_folder_is_touched(ask, folder):
    (folder.parent / "times.csv").write_text("1\n2\n3\n")
    for name in ("../outside.yaml", str(folder.parent / "outside.yaml")):
        assert code(ask("open", name=name)) == "outside-folder"
        assert code(ask("save", name=name, text="")) == "outside-folder"
    assert code(ask("check", name="a.yaml", text=BANK + "data: {times: {file: ../times.csv}}")) == "outside-folder"
    assert code(ask("check", name="a.yaml", text="blocks: {b: {type: ../outside.yaml}}")) == "outside-folder"
    assert code(ask("fit", name="a.yaml", text="", file="../times.csv")) == "outside-folder"
    assert (folder.parent / "outside.yaml").read_text() == BANK


@pytest.mark.parametrize("name", ["notes.txt", ".hidden.yaml", ".git/a.yaml", "a\0.yaml"])
def test_only_model_files_are_saved(ask, folder, name):
    assert code(ask("save", name=name, text=BANK)) == "bad-file-name"
    assert list(folder.iterdir()) == []


def test_saving_keeps_line_ends_and_never_overwrites_a_change(ask, folder):
    path, written = folder / "a.yaml", codecs.BOM_UTF8 + b"# Mine.\r\ntitle: a\r\n"
    path.write_bytes(written)
    opened = ask("open", name="a.yaml")
    stamp = ask("save", name="a.yaml", text=opened["text"] + "# More.\n", stamp=opened["stamp"])["stamp"]
    assert path.read_bytes() == written + b"# More.\r\n"
    path.write_text("title: from another editor\n")
    assert code(ask("save", name="a.yaml", text="title: b", stamp=stamp)) == "changed-on-disk"
    assert code(ask("save", name="a.yaml", text="title: b")) == "file-exists"
    assert path.read_text() == "title: from another editor\n"


def test_a_dropped_file_replaces_no_other(client, folder):
    def drop(data):
        return client.post("/token/upload?model=a.yaml&file=t.csv", data=data, headers={"Host": HOST}).json["file"]

    assert [drop(b"1"), drop(b"2"), drop(b"1")] == ["t.csv", "t-2.csv", "t.csv"]
    assert (folder / "t.csv").read_bytes() == b"1"


def test_a_mistake_has_its_place(ask):
    text = BANK.replace("busy += 1", "bussy += 1")
    (problem,) = ask("check", name="a.yaml", text=text)["problems"]
    assert text.split("\n")[problem["line"] - 1][problem["column"] - 1 :][: problem["length"]] == "bussy"


def test_the_estimates_are_those_of_the_command_line(ask):
    shown = ask("run", name="a.yaml", text=BANK, moved={"tellers": "3"})["html"]
    printed = cli("run", "small_bank", "--set", "tellers=3", "--json", "a.json").stdout
    row = next(line for line in printed.splitlines() if line.startswith("mean_wait"))
    assert f"{row.split()[1]} minutes" in shown


def test_a_run_stops_when_the_page_hangs_up():
    stopped = threading.Event()

    def endless(progress):
        try:
            while not stopped.wait(0.01):
                progress(1, 2)
        finally:
            stopped.set()

    lines = streamed(endless)
    assert "done" in next(lines)
    lines.close()
    assert stopped.wait(30)


@pytest.mark.parametrize(
    ("heading", "unit", "mean"),
    [
        ("Service time (s)", "seconds", 0.5),
        ("service_min", "minutes", 30),
        ("calls per hour", "", 30),
        ("hour", "", 30),
    ],
)
def test_the_unit_that_a_heading_names_is_converted_on_insertion(ask, folder, heading, unit, mean):
    (folder / "t.csv").write_text("\n".join([heading, *(str(25.5 + k * 7 % 10) for k in range(50))]))
    found = ask("fit", name="a.yaml", text=BANK, file="t.csv")
    assert found["unit"] == unit
    text = ask("insert", text=BANK, input="service", expression="uniform(25, 35)", unit=unit, source={})["text"]
    (service,) = (
        each for each in results(text, illustrated=True)["model"]["distributions"] if each["name"] == "service"
    )
    assert service["shape"]["median"] == pytest.approx(mean)


@pytest.mark.parametrize(
    ("path", "kind"),
    [("ace/ace.js", "text/javascript"), ("static/studio/main.js", "text/javascript"), ("static/style.css", "text/css")],
)
def test_the_type_of_a_script_or_style_is_not_the_one_on_the_systems_record(client, monkeypatch, path, kind):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    with client.get(f"/token/{path}", headers={"Host": HOST}) as response:
        assert (response.status_code, response.mimetype) == (200, kind)
