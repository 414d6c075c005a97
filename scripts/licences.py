#!/usr/bin/env python3
"""Prints the licences of all that is in the program, for the targets that the arguments name."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

LICENCE_FILE = re.compile(r"(un)?licen[cs]e|copying|copyright|notice|ofl|ufl|.*(-regular|-mit-license)\.txt", re.I)
MINGW = Path("/usr/share/doc/mingw-w64-common/copyright")


@dataclass
class Part:
    name: str
    terms: str
    credit: str
    files: list[Path]


def output(*command: str) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def licence_files(folder: Path) -> list[Path]:
    near = [*folder.glob("*"), *folder.glob("fonts/*"), *folder.glob("[Ll][Ii][Cc][Ee][Nn]*/*")]
    named = (path for path in near if LICENCE_FILE.match(path.name) or LICENCE_FILE.match(path.parent.name))
    return sorted(path for path in named if path.is_file())


def crates(targets: list[str]) -> list[Part]:
    flags = [f"--target={target}" for target in targets]
    tree = output("cargo", "tree", "--locked", "--edges=normal,no-proc-macro", "--prefix=none", *flags)
    linked = {" ".join(line.split()[:2]) for line in tree.splitlines()}
    return [
        Part(name, crate["license"], crate["repository"] or "", licence_files(Path(crate["manifest_path"]).parent))
        for crate in json.loads(output("cargo", "metadata", "--locked", "--format-version=1"))["packages"]
        if crate["source"] and (name := f"{crate['name']} v{crate['version']}") in linked
    ]


def main(targets: list[str]) -> None:
    parts = crates(targets)
    parts.append(Part("Rust's standard library", "MIT OR Apache-2.0", "https://github.com/rust-lang/rust", []))
    parts.append(Part("xz-decompress", "MIT", "the notice at the top of its file in the site", []))
    if any(target.endswith("windows-gnu") for target in targets):
        parts.append(Part("The MinGW-w64 runtime", "see its text", "https://www.mingw-w64.org", [MINGW]))
    print("Rescue Elite is built from these parts. The texts of their licences follow the list.")
    print("A part that ships no text has the standard one of the licence named, which is among them.\n")
    holders: dict[str, list[str]] = defaultdict(list)
    for part in parts:
        print(f"{part.name}: {part.terms}  {part.credit}")
        for file in part.files:
            holders[file.read_text("utf-8", "replace").strip()].append(part.name)
    for text, names in holders.items():
        print(f"\n{'=' * 80}\n{', '.join(names)}\n\n{text}")


if __name__ == "__main__":
    sys.stdout.reconfigure(encoding="utf-8")
    main(sys.argv[1:])
