"""Brings Qt's translation files into line with the source, and compiles them with lrelease."""

from __future__ import annotations

import ast
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from checkout import ROOT, shipped_modules

FOLDER = ROOT / "resources" / "i18n"


def literals(source: str) -> Iterator[str]:
    """The texts that a module passes to `tr`, which must be plain literals."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr":
            yield ast.literal_eval(node.args[0])


def source_texts() -> list[str]:
    """Every text of the plugin, once."""
    return list(dict.fromkeys(text for _, source in shipped_modules() for text in literals(source)))


def read_catalogue(path: Path) -> dict[str, str]:
    """Each text's translation; empty if it is unfinished."""
    messages = ElementTree.parse(path).iter("message")  # noqa: S314  (the project's own file)
    return {each.findtext("source", ""): each.findtext("translation", "") for each in messages}


def write_catalogue(path: Path, language: str, known: dict[str, str]) -> int:
    """Write the source's texts with their `known` translations, and return how many have none."""
    root = ElementTree.Element("TS", version="2.1", language=language)
    context = ElementTree.SubElement(root, "context")
    texts = sorted(source_texts())
    ElementTree.SubElement(context, "name").text = "Roadwright"
    for text in texts:
        message = ElementTree.SubElement(context, "message")
        state = {} if known.get(text) else {"type": "unfinished"}
        ElementTree.SubElement(message, "source").text = text
        ElementTree.SubElement(message, "translation", state).text = known.get(text)
    ElementTree.indent(root)
    body = ElementTree.tostring(root, encoding="unicode")
    path.write_text(f'<?xml version="1.0" encoding="utf-8"?>\n<!DOCTYPE TS>\n{body}\n', "utf-8")
    return sum(not known.get(text) for text in texts)


def main() -> int:
    """Update and compile every catalogue. The status is 1 while any text is untranslated."""
    unfinished = 0
    for path in sorted(FOLDER.glob("*.ts")):
        language = ElementTree.parse(path).getroot().get("language", "")  # noqa: S314
        unfinished += write_catalogue(path, language, read_catalogue(path))
        subprocess.run(["lrelease", "-silent", str(path)], check=True)
    print(f"Untranslated texts: {unfinished}. Qt Linguist, or any editor, opens {FOLDER}/*.ts.")
    return int(unfinished > 0)


if __name__ == "__main__":
    sys.exit(main())
