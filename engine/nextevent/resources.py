"""Where the schema, the example models and the report templates are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the three folders inside the package; a checkout keeps them at its top.
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]

SCHEMA = _ROOT / "spec" / "model.schema.json"
BLOCK_SCHEMA = _ROOT / "spec" / "block.schema.json"
MODELS = _ROOT / "models"
REPORTS = _ROOT / "reports"


def bundled_models() -> dict[str, Path]:
    paths = [*MODELS.glob("*.yaml"), *MODELS.glob("published/*.yaml")]
    return dict(sorted((path.stem, path) for path in paths))


def block_parts() -> dict[str, Path]:
    return {path.stem: path for path in sorted(MODELS.glob("blocks/parts/*.yaml"))}


def bundled_blocks() -> dict[str, Path]:
    return {path.stem: path for path in sorted(MODELS.glob("blocks/*.yaml"))}
