"""Hatch's build hook: it fills the wheel with `hangtime`, and every other package nested inside that."""

import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_NESTING = runpy.run_path(str(Path(__file__).with_name("nesting.py")))  # the checkout is not importable here


class NestingHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._rewritten = tempfile.TemporaryDirectory()
        if version == "editable":  # runs the checkout as it stands
            return
        root = Path(self.root)
        front_door = _NESTING["FRONT_DOOR"]
        for package in (front_door, *_NESTING["NESTED"]):
            for file in self._files(root / package):
                name = file.relative_to(root)
                installed = name if package == front_door else front_door / name
                source = self._rewrite(file, installed) if file.suffix == ".py" else file
                build_data["force_include"][str(source)] = installed.as_posix()

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._rewritten.cleanup()

    def _files(self, package: Path) -> list[Path]:
        """Those that git does not ignore."""
        return [
            file
            for file in sorted(package.rglob("*"))
            if file.is_file() and not self.build_config.path_is_excluded(str(file.relative_to(self.root)))
        ]

    def _rewrite(self, file: Path, installed: Path) -> Path:
        copy = self._rewritten.name / installed
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(_NESTING["nested_source"](file, Path(self.root)), encoding="utf-8", newline="\n")
        return copy
