"""Saved parsers, the commands that make and use them, and finding and fetching the Penn sample."""

import hashlib
import http.server
import io
import json
import math
import os
import threading
import zipfile
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

import pcfg_lab as pl
from pcfg_lab.cli import app
from pcfg_lab.formats import corpora
from pcfg_lab.learning.archive import is_saved_parser

#: Trained with the defaults on the first 40 trees of the mini treebank. Never make it again: it must keep opening.
VERSION_1 = Path(__file__).parent / "fixtures" / "version-1.parser"
T = pl.Tree.from_string


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def zipped(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def edited(tmp_path, change, **members):
    with zipfile.ZipFile(VERSION_1) as archive:
        data = json.loads(archive.read("parser.json"))
    change(data)
    (path := tmp_path / "edited.parser").write_bytes(zipped({"parser.json": json.dumps(data), **members}))
    return path


def test_version_1_still_opens_and_parses():
    parser = pl.Parser.load(VERSION_1)
    assert parser.settings == {"horizontal": 1, "vertical": 3, "splits": 0}
    assert parser.parse("She zorbed the wug .") == T(
        "(TOP (S (NP (PRP She)) (VP (VBD zorbed) (NP (DT the) (NN wug))) (. .)))"
    )


def test_saving_keeps_everything(tmp_path):
    parser = pl.train(pl.load_treebank("mini", "dev"), horizontal=math.inf, vertical=2, smoothing=False)
    parser.save(tmp_path / "a")
    loaded = pl.Parser.load(tmp_path / "a")
    loaded.save(tmp_path / "b")
    assert (loaded.grammar, loaded.settings, repr(loaded)) == (parser.grammar, parser.settings, repr(parser))
    assert all(loaded.lexicon.weights(w) == parser.lexicon.weights(w) for w in ("the", "zorbing"))
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "p").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(pl.PcfgError, match="No space"):
        pl.Parser.load(VERSION_1).save(path)
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == b"old"


def test_truncated_and_corrupt_files(tmp_path):
    whole, path, original = VERSION_1.read_bytes(), tmp_path / "p", pl.Parser.load(VERSION_1)
    for size in (4, 20, 41, len(whole) // 2, len(whole) - 1):
        path.write_bytes(whole[:size])
        assert is_saved_parser(path)
        with pytest.raises(pl.PcfgError, match="damaged or incomplete"):
            pl.Parser.load(path)
    for place in [*range(0, 45, 2), *range(45, len(whole), 200), *range(len(whole) - 80, len(whole), 2)]:
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 6]) + whole[place + 1 :])
        try:
            assert pl.Parser.load(path).grammar == original.grammar  # the byte was of no account
        except pl.PcfgError as error:
            assert str(path) in str(error)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: data.update(version=2, rules=None), "newer pcfg-lab, in version 2"),
        (lambda data: data.update(format="other"), "not a saved parser"),
        (lambda data: data.pop("words"), "damaged"),
        (lambda data: data.update(words=[]), "damaged"),
        (lambda data: data["words"].append(["no such tag", "a", 1]), "damaged"),
        (lambda data: data["words"][0].__setitem__(2, -1), "damaged"),
        (lambda data: data["rules"].append(["@", ["no such symbol"], 0.5]), "damaged"),
        (lambda data: data["rules"][1].__setitem__(2, 7), "damaged"),
        (lambda data: data.update(start="TOP"), "damaged"),
        (lambda data: data.update(latent={}), "damaged"),
    ],
)
def test_files_that_make_no_sense(tmp_path, change, message):
    with pytest.raises(pl.PcfgError, match=message):
        pl.Parser.load(edited(tmp_path, change))


def test_an_array_of_objects_is_not_unpickled(tmp_path):
    np.save(stream := io.BytesIO(), np.array([{"any": "object"}]), allow_pickle=True)
    with pytest.raises(pl.PcfgError, match=r"damaged.*allow_pickle"):
        pl.Parser.load(edited(tmp_path, lambda data: None, **{"a.npy": stream.getvalue()}))


def test_other_files_are_not_parsers(tmp_path):
    for content in (b"", b"S -> 'a'", zipped({"trees.mrg": "(S a)"})):
        (path := tmp_path / "p").write_bytes(content)
        assert not is_saved_parser(path)
        with pytest.raises(pl.PcfgError, match="not a saved parser"):
            pl.Parser.load(path)
    with pytest.raises(pl.PcfgError, match="Cannot read"):
        pl.Parser.load(tmp_path / "missing")


def test_train_parse_and_score_from_the_command_line(tmp_path):
    saved, sentences, parses = tmp_path / "my.parser", tmp_path / "words.txt", tmp_path / "parses.txt"
    assert run("train", "mini:train", "-o", saved, "--horizontal", "2", "--vertical", "2").exit_code == 0
    dev = pl.load_treebank("mini", "dev")
    parser = pl.train(pl.load_treebank("mini", "train"), horizontal=2, vertical=2)
    expected = pl.parseval(dev, parser.parse_all(tree.leaves() for tree in dev), max_length=8)
    sentences.write_text("".join(" ".join(tree.leaves()) + "\n" for tree in dev), encoding="utf-8")
    assert run("parse", saved, sentences, "-o", parses).exit_code == 0
    for predicted in (saved, parses):
        found = json.loads(run("score", "mini:dev", predicted, "--json", "--max-length", 8).stdout)
        assert (found["f1"], found["sentences"]) == (expected.f1, len(expected.sentences))
    assert "comes first" in run("score", saved, "mini:dev").stderr


def test_train_refuses_what_would_lose_or_mislead(tmp_path):
    (trees := tmp_path / "trees.mrg").write_text("(S (N a) (V b))\n(S (N c)\n", encoding="utf-8")
    saved = tmp_path / "p"
    for arguments, message in [
        ([trees, "-o", trees], "would be lost"),
        ([trees, "-o", saved], "--skip-bad"),
        (["mini:training", "-o", saved], "no split"),
        (["mini:dev", "-o", saved, "--horizontal", "nan"], "horizontal"),
    ]:
        result = run("train", *arguments)
        assert result.exit_code == 2 and message in result.stderr and not saved.exists()
    assert run("train", trees, "-o", saved, "--skip-bad", "--horizontal", "inf").exit_code == 0
    assert pl.Parser.load(saved).settings["horizontal"] == math.inf
    assert "mini:train" in run("train", "mini", "-o", saved).stderr


#: A stand-in with the Penn sample's layout: file n holds one tree, whose first word is n.
STAND_IN = {
    f"treebank/combined/wsj_{n:04}.mrg": f"( (S (NP-SBJ (CD {n})) (VP (VBZ counts))) )" for n in range(1, 200)
}
ARCHIVE = zipped({**STAND_IN, "treebank/parsed/wsj_0001.prd": "( (S not this) )"})


@pytest.fixture
def server(tmp_path, monkeypatch):
    """A computer without the sample, and a server on loopback that takes the place of the real address."""

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            server.requests.append(self.path)
            body = {"/good.zip": ARCHIVE, "/login": b"<html>", "/short.zip": ARCHIVE[:100]}.get(
                self.path, b""
            )
            self.send_response(200 if body else 404)
            self.send_header("Content-Length", str(len(ARCHIVE) if "short" in self.path else len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with http.server.HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.url = [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        for name in ("PCFG_LAB_CORPORA", "PCFG_LAB_TREEBANK", "NLTK_DATA"):
            monkeypatch.delenv(name, raising=False)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("PCFG_LAB_CACHE", str(tmp_path / "cache"))
        monkeypatch.setattr(corpora, "_nltk_homes", lambda: [tmp_path / "home"])
        monkeypatch.setattr(corpora, "PENN_URL", f"{server.url}/good.zip")
        monkeypatch.setattr(corpora, "PENN_SHA256", hashlib.sha256(ARCHIVE).hexdigest())
        yield server
        server.shutdown()


def test_without_the_sample_nothing_is_fetched(server):
    with pytest.raises(pl.PcfgError, match="pcfg-lab download"):
        pl.load_treebank("ptb-sample")
    chosen = pl.load_treebank(split="dev")
    assert chosen == pl.load_treebank("mini", "dev")
    assert "The mini treebank, dev split: 100 trees" in repr(chosen) and "pl.download()" in repr(chosen)
    assert pl.download("mini").is_dir() and server.requests == []


def test_download_shows_the_licence_and_progress_and_fetches_once(server, tmp_path, monkeypatch):
    result = run("download")
    assert result.stdout.strip() == str(tmp_path / "cache" / "treebank.zip")
    assert "non-commercial" in result.stderr and "100%" in result.stderr
    assert pl.download().read_bytes() == ARCHIVE and server.requests == ["/good.zip"]
    for split, numbers in {None: (1, 200), "train": (1, 160), "dev": (160, 180), "test": (180, 200)}.items():
        assert [int(tree.leaves()[0]) for tree in pl.load_treebank(split=split)] == list(range(*numbers))
    assert pl.load_treebank()[0] == T("(TOP (S (NP (CD 1)) (VP (VBZ counts))))")
    monkeypatch.setenv("PCFG_LAB_TREEBANK", "mini")
    assert pl.load_treebank().name == "mini"


def test_download_mends_a_damaged_copy(server):
    pl.download().write_bytes(ARCHIVE[:500])
    with pytest.raises(pl.PcfgError, match="Fetch it again"):
        pl.load_treebank("ptb-sample")
    assert pl.download().read_bytes() == ARCHIVE


@pytest.mark.parametrize(
    ("path", "message"), [("login", "checksum"), ("gone", "404"), ("short.zip", "short.zip")]
)
def test_a_failed_download_leaves_nothing(server, tmp_path, path, message):
    result = run("download", "--url", f"{server.url}/{path}")
    assert result.exit_code == 2 and message in result.stderr
    assert list((tmp_path / "cache").iterdir()) == []


def test_the_sample_is_found_in_nltk_data_zipped_or_not(server, tmp_path, monkeypatch):
    with zipfile.ZipFile(io.BytesIO(ARCHIVE)) as archive:
        archive.extractall(tmp_path / "home" / "nltk_data" / "corpora")
    assert len(pl.load_treebank("ptb-sample")) == 199
    (folder := tmp_path / "elsewhere" / "corpora").mkdir(parents=True)
    (folder / "treebank.zip").write_bytes(zipped(dict(list(STAND_IN.items())[:100])))
    monkeypatch.setenv("NLTK_DATA", str(folder.parent))
    with pytest.raises(pl.PcfgError, match=r"lacks wsj_0101\.mrg"):
        pl.load_treebank("ptb-sample")


def test_unknown_names(server):
    for call in (lambda: pl.load_treebank("train"), lambda: pl.download("wsj")):
        with pytest.raises(pl.PcfgError, match='"mini" or "ptb-sample"'):
            call()
