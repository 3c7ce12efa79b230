"""Random edits, sent to the studio as its page sends them."""

from pathlib import Path

from fuzzing import mutations
from fuzzing.files import ROSTERS, WORDS
from fuzzing.models import GALLERY, MISTAKEN
from nextevent.studio.canvas import palette
from nextevent.studio.folder import Folder
from nextevent.studio.server import create_app

VALUES = [*mutations.PIECES, None, None, [], {}, ["1", "a"], {"a": "0.5", "exit": "otherwise"}, {"08:00": "1"}]


def _edit(rng, view):
    names = [*(each["name"] for each in view["nodes"]), *view["declared"][:3], "", "nothing"]
    one, other = rng.choice(names), rng.choice(names)
    paths = [field["path"] for fields in view["form"].values() for field in fields]
    return rng.choice(
        [
            {"do": "fill", "path": rng.choice(paths), "value": rng.choice([*VALUES, other])},
            {"do": "add", "kind": rng.choice(list(palette())), "after": one, "before": rng.choice(["", "", other])},
            {"do": "connect", "source": one, "target": other, "cancels": rng.random() < 0.2},
            {"do": "disconnect", "source": one, "target": other},
            {"do": "rename", "name": one, "to": rng.choice(["fresh", other, rng.choice(mutations.PIECES)])},
            {"do": "delete", "name": one},
            {"do": "duplicate", "name": one},
        ]
    )


def edits(rng):
    app = create_app(Folder(Path.cwd()), "token", 9, {})
    app.testing = True  # An exception then reaches us.
    text, selected = rng.choice(rng.choice([GALLERY, GALLERY, MISTAKEN, [""]])), ""
    text = mutations.with_other_values(rng, text, text) if rng.random() < 0.3 else text

    def ask(address, **body):
        Path("model.yaml").write_text(text, encoding="utf-8")
        Path("asked.txt").write_text(f"{address} {body!a}")
        body |= {"name": "model.yaml", "text": text}
        return app.test_client().post(f"/token/{address}", json=body, headers={"Host": "127.0.0.1:9"}).json

    for step in range(6):
        view = ask("canvas", selected=selected)
        if view.get("refused"):
            assert step == 0, "An edit has left text that cannot be read."
            return
        text = ask("edit", edits=[_edit(rng, view)]).get("text", text)
        selected = rng.choice(["", *view["declared"]])
    cells = rng.choice(ROSTERS).replace(";", "\t").replace("|", "\n")
    ask("paste", cells=mutations.with_other_text(rng, cells, "", WORDS))
    ask("check", graph=False)
