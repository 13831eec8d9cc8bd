"""Prints the licence files of the crates that are linked into the program."""

import json
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = "x86_64-unknown-linux-gnu"


def cargo(*arguments: str) -> str:
    return subprocess.run(
        ["cargo", *arguments, "--locked"], cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def main() -> None:
    tree = cargo("tree", "--edges=normal,no-proc-macro", "--prefix=none", f"--target={TARGET}")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates = json.loads(cargo("metadata", "--format-version=1", f"--filter-platform={TARGET}"))["packages"]
    users: dict[str, list[str]] = {}
    for crate in crates:
        if (crate["name"], "v" + crate["version"]) not in linked or crate["name"] == "eulersum":
            continue
        print(crate["name"], crate["version"], f"({crate['license']})", crate["repository"] or "")
        for file in sorted(Path(crate["manifest_path"]).parent.iterdir()):
            if file.is_file() and re.match("LICEN[CS]E|COPYING|COPYRIGHT|NOTICE", file.name.upper()):
                users.setdefault(file.read_text(encoding="utf-8"), []).append(crate["name"])
    for text, names in users.items():
        print(f"\n{'=' * 80}\n{', '.join(names)}:\n\n{text}")


if __name__ == "__main__":
    main()
