"""Writing outputs so that a failure leaves the previous ones whole."""

import errno
import os
import re
import shutil
import stat
import sys
import uuid
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from thermo_pipeline.errors import ThermoError
from thermo_pipeline.interrupts import interrupts_held

_REMEDIES = {
    errno.ENOSPC: "The disk is full. Free some space, or choose another folder.",
    errno.EDQUOT: "The disk quota is used up. Free some space, or choose another folder.",
    errno.EFBIG: "The file is too large for this disk. Choose another folder.",
    errno.EROFS: "The disk is read-only. Choose another folder.",
    errno.EPERM: "Allow writing to it, or choose another folder.",
    errno.EISDIR: "A folder has this name. Rename it, or choose another folder.",
    errno.EEXIST: "A file stands where a folder is needed. Choose another folder.",
    errno.ENOTDIR: "A file stands where a folder is needed. Choose another folder.",
}
_LOCKED = "If it is open in another program, close it there; otherwise choose a folder that you may write to."


def printable(name: str) -> str:
    """A file name that any output can hold. One in a foreign code page reaches Python as surrogates."""
    return re.sub("[\ud800-\udfff]", "\ufffd", name)


def check_writable(folder: Path, names: Iterable[str]) -> None:
    """Raise now what `write_files` would raise after a long run, as far as that can be foreseen.

    Nothing is left behind, not even the folder.
    """
    target = folder
    try:
        probe = next(filter(os.path.lexists, (folder, *folder.parents)), folder) / f".{_token()}.new"
        with interrupts_held():
            try:
                _write(probe, b"\0")
            finally:
                _remove([probe])
        for target in (folder / name for name in names):
            _check_replaceable(target)
    except OSError as error:
        raise _refusal(target, error) from error


def write_files(folder: Path, contents: Mapping[str, bytes]) -> list[Path]:
    """Write all of these files or none of them, creating folders as needed.

    Everything is first written in full under temporary names, and only then takes the place of what was
    there. If that fails part of the way, or is interrupted, the earlier files are put back.

    Parameters
    ----------
    folder : Path
    contents : mapping
        The bytes of each file, by its name relative to `folder`.
    """
    token = _token()
    targets = [folder / name for name in contents]
    staged = {target: target.with_name(f".{token}-{n}.new") for n, target in enumerate(targets)}
    earlier = {target: new.with_suffix(".old") for target, new in staged.items()}
    new_folders = {parent for target in targets for parent in target.parents if not os.path.lexists(parent)}
    replaced: list[Path] = []
    target = folder
    with interrupts_held() as stop_if_asked:
        try:
            for target, data in zip(targets, contents.values(), strict=True):
                _check_replaceable(target)
                _write(staged[target], data)
                if target.is_file():
                    shutil.copymode(target, staged[target])
                    _duplicate(target, earlier[target])
                stop_if_asked()
            for target in targets:
                staged[target].replace(target)
                replaced.append(target)
        except BaseException as error:
            stranded = {path: earlier.pop(path) for path in replaced if not _put_back(earlier[path], path)}
            _remove([*staged.values(), *earlier.values(), *sorted(new_folders, reverse=True)])
            if isinstance(error, OSError):
                raise _refusal(target, error, stranded) from error
            raise
        _remove(earlier.values())
    return targets


def _token() -> str:
    return uuid.uuid4().hex[:8]


def _refusal(target: Path, error: OSError, stranded: Mapping[Path, Path] | None = None) -> ThermoError:
    remedy = _REMEDIES.get(error.errno or 0, _LOCKED)
    state = " ".join(
        f"{path.name} is already the new one"
        + (f"; the earlier is kept as {copy}." if copy.exists() else ".")
        for path, copy in (stranded or {}).items()
    )
    return ThermoError(
        f"{target}: cannot be written ({error.strerror or error}). {remedy} "
        + (state or "Earlier files are unchanged.")
    )


def _check_replaceable(path: Path) -> None:
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
    if path.exists():
        if sys.platform == "win32" and not path.stat().st_mode & stat.S_IWRITE:
            raise PermissionError(
                errno.EPERM, "it is read-only"
            )  # Windows would not replace it, nor delete its copy
        path.rename(path)  # changes nothing, but Windows refuses it while another program holds the file


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _duplicate(path: Path, copy: Path) -> None:
    try:
        copy.hardlink_to(path)
    except OSError:  # memory cards and network drives have no hard links
        shutil.copy2(path, copy)


def _put_back(copy: Path, target: Path) -> bool:
    try:
        if copy.exists():
            copy.replace(target)
        else:
            target.unlink()
    except OSError:
        return False
    return True


def _remove(paths: Iterable[Path]) -> None:
    """Files and empty folders, as far as they are there."""
    for path in paths:
        with suppress(OSError):
            if path.is_dir():
                path.rmdir()
            else:
                path.unlink()
