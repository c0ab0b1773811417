"""Turns Python's values into the program's: studies, settings and flags."""

import datetime
import json
import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from .errors import InputError

Path: TypeAlias = str | os.PathLike[str]
Paths: TypeAlias = Path | Sequence[Path]
Study: TypeAlias = Path | Mapping[str, Any]
"""The path of an experiment file, the id of a ready study, or the file's content as YAML text or a dict."""


def to_json(value: object) -> str:
    try:
        return json.dumps(value, default=_plain, allow_nan=False, ensure_ascii=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"A setting cannot be written in an experiment file: {error}") from None


def text_of(study: Study) -> str | None:
    """The study's content if it was given in place, and None if it was named."""
    if isinstance(study, Mapping):
        return to_json(study)
    if isinstance(study, str) and ("\n" in study or study.lstrip().startswith("{")):
        return study
    if not isinstance(study, str | os.PathLike):
        raise InputError(f"A study is a path, a ready study's id, YAML text or a dict, and not {type(study).__name__}.")
    return None


def data_flags(trips: Paths | None, roads: Paths | None, flags: Sequence[str]) -> list[str]:
    if isinstance(flags, str):
        raise InputError(f"flags is a list, such as {flags.split()}, and not one string.")
    named = [(flag, path) for flag, paths in (("--trips", trips), ("--roads", roads)) for path in _listed(paths)]
    return [f"{flag}={os.path.abspath(os.path.expanduser(path))}" for flag, path in named] + [str(flag) for flag in flags]


def _listed(paths: Paths | None) -> Sequence[Path]:
    if paths is None:
        return []
    return [paths] if isinstance(paths, str | os.PathLike) else paths


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"{value!r} is no number, text, list or dict.")
