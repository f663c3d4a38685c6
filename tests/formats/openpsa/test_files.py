"""Encodings, includes, entities and limits."""

import re
from pathlib import Path

import pytest

from gdm.errors import InputError, LimitError
from gdm.formats.load import load
from tests.openpsa_text import events, tag, tree

EXAMPLE = Path(__file__).parents[3] / "plants" / "open-psa" / "fire-water.xml"
BODY = f"<opsa-mef>{tree('é')}\r\n{events(é=0.25)}</opsa-mef>"


@pytest.mark.parametrize(
    ("declared", "actual"),
    [
        ("UTF-8", "utf-8-sig"),
        ("UTF-16", "utf-16"),
        ("UTF-16", "utf-8"),
        ("UTF-8", "utf-16"),
        ("UTF-8", "cp1252"),
        ("ISO-8859-1", "latin-1"),
        ("IBM850", "cp850"),
        ("rot13", "utf-8"),
    ],
)
def test_encodings(tmp_path, declared, actual):
    path = tmp_path / "model.XML"
    path.write_bytes(f'\n<?xml version="1.0" encoding="{declared}"?>\n<!DOCTYPE opsa-mef>{BODY}'.encode(actual))
    assert load(path).components["é"].probability == 0.25


def test_a_model_in_several_files(model):
    first, second = model(tree(tag("and", *"ab"))), model(events(a=0.1, b=0.2), "data.xml")
    assert list(load(first, second, second).components) == ["a", "b"]
    with pytest.raises(InputError, match=r"more.xml:2: a is defined twice, here and at .*data.xml:1"):
        load(first, second, model("\n" + events(a=0.1), "more.xml"))


def test_includes_are_found_from_the_file_that_names_them(model, tmp_path):
    model(events(a=0.1) + '<include file="b.xml"/><include file="../model.xml"/>', "data/a.xml")
    (tmp_path / "data" / "b.xml").write_text(events(b=0.2))
    model(events(c=0.3), "c.xml")
    includes = r'<include file="data\a.xml"/><xi:include href="c.xml" xpointer="xpointer(/opsa-mef/*)"/>'
    assert list(load(model(tree(tag("and", *"abc")) + includes)).components) == ["a", "b", "c"]


@pytest.mark.parametrize("name", ["../outside.xml", "{folder}/outside.xml", "link.xml", "absent.xml", "."])
def test_includes_stay_in_the_folder_tree(model, tmp_path, name):
    outside = model(events(a=0.1), "outside.xml")
    path = model(tree("a") + f'\n<include file="{name.format(folder=tmp_path)}"/>', "inside/model.xml")
    (path.parent / "link.xml").symlink_to(outside)
    with pytest.raises(InputError, match=r"model.xml:2: include: .* is not a file in the model's folder tree"):
        load(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE m [\n<!ENTITY e SYSTEM "data.xml">]><opsa-mef>&e;</opsa-mef>', ":2: the entity e is not supported"),
        ('<!DOCTYPE m [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><opsa-mef name="&b;"/>', "the entity a is not supported"),
        ('<!DOCTYPE m SYSTEM "m.dtd">\n<opsa-mef name="1&e;0"/>', ":2: the entity e is not supported"),
        ('<!DOCTYPE m [<!ATTLIST float value CDATA "0">]><opsa-mef/>', "<!ATTLIST> is not supported"),
        ("<opsa-mef>\n<model-data>\n</opsa-mef>", ":3: the XML is not well formed: mismatched tag"),
        ("<opsa-mef>\n<model-data>", "<model-data> of line 2 is open"),
        ("<html><p>Not found</p></html>", "this is not an Open-PSA model: it begins with <html>"),
        ("format: 1", "this is not an XML file"),
        ("", "this is not an XML file"),
    ],
)
def test_refusals(tmp_path, text, message):
    (path := tmp_path / "model.xml").write_text(text)
    with pytest.raises(InputError, match=re.escape(message)):
        load(path)


def test_lines_are_counted_past_65535(refusal):
    assert "model.xml:70001: there is no gate a" in refusal("\n" * 70_000 + tree('<gate name="a"/>'))


@pytest.mark.parametrize(
    ("piece", "count", "message"),
    [
        ("<not>", 100, "nested deeper"),
        ("<a/>", 1_000_001, "more XML elements"),
        ("<define-basic-event/>", 100_001, "more basic events"),
        (' a="1"', 100_000, "a tag is longer"),
        pytest.param('<define-gate name="' + "a" * 200_000, 1, "a tag is longer", id="one long value"),
    ],
)
def test_limits(model, piece, count, message):
    with pytest.raises(LimitError, match=message):
        load(model(piece * count))


def test_events_without_a_definition_count_against_the_limit_before_the_file_is_parsed(model):
    with pytest.raises(LimitError, match="more basic events"):
        load(model("".join(f'<basic-event name="e{number}">' for number in range(100_001))))


def test_a_long_label_or_comment_is_no_long_tag(model):
    words = "word " * 50_000
    assert load(model(f"<!-- {words} --><label>{words}</label>{tree('a')}{events(a=0.5)}")).label == words.strip()
