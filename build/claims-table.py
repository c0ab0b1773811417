#!/usr/bin/env python3
"""Rewrites the sections of docs/claims.md from results: claims-table.py STUDY=RESULTS.json ...

STUDY is a ready study's id, and RESULTS.json is what `ridepricing run STUDY --json` printed.
"""
import json
import re
import sys
from pathlib import Path

PAGE = Path(__file__).parent.parent / "docs" / "claims.md"


def section(study: str, results: dict) -> str:
    lines = [f"{study}", "", f"{results['name']}; {len(results['seeds'])} seeds.", "", "| claim | published | ours | verdict |", "|---|---|---|---|"]
    for claim in results["claims"]:
        text = claim["text"] + (f" ({claim['source']})" if claim["source"] else "")
        verdict = claim["verdict"].replace("-", " ") + (" (calibration)" if claim["calibration"] else "")
        lines.append("| " + " | ".join(cell.replace("|", "\\|") for cell in (text, claim["published"], claim["measured"], verdict)) + " |")
    return "\n".join(lines)


def main(arguments: list[str]) -> None:
    introduction, *old = re.split(r"^## ", PAGE.read_text(encoding="utf-8"), flags=re.MULTILINE)
    sections = {text.split("\n", 1)[0]: text.strip() for text in old}
    for study, path in (argument.split("=", 1) for argument in arguments):
        results = json.loads(Path(path).read_text(encoding="utf-8"))
        if results["failures"]:
            sys.exit(f"{path}: some runs failed")
        sections[study] = section(study, results)
    PAGE.write_text("\n\n## ".join([introduction.strip(), *(sections[study] for study in sorted(sections))]) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
