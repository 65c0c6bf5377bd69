"""Fixtures that put text in files and load it."""

import shutil
from pathlib import Path

import pytest

from stapu_symbolic.formats.mission_files import load_mission


@pytest.fixture
def samples(tmp_path):
    """A copy of the sample files, free to change."""
    shutil.copytree(Path(__file__).parent / "samples", tmp_path, dirs_exist_ok=True)
    return tmp_path


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def load_map(write):
    """The model of a spec whose `[map]` has this file, and then `more`."""

    def load_map(file, start, more=""):
        robot = f'robots = [{{ name = "r", start = "{start}" }}]\nmission.tasks.t = "true"'
        spec = write("spec.toml", f'{robot}\n[map]\nfile = "{file}"\n{more}')
        return load_mission(spec).robots[0].model

    return load_map


@pytest.fixture
def load_prism(write):
    """The mission of these model texts and this property text."""

    def load_prism(*models, prop="Pmax=? [ F true ]", **options):
        paths = [write(f"r{number}.prism", text) for number, text in enumerate(models)]
        return load_mission(*paths, props=write("m.prop", prop), **options)

    return load_prism


@pytest.fixture
def load_sample(samples, load_map):
    """Loads the sample of this name, or a file that stands in for it, to comparable data."""
    starts = {
        "yard": "v0",
        "farm": "shed",
        "dock": "v4",
        "tower": "ground_1",
        "pond": "x0y0",
        "lab": "Bench",
    }

    def load_sample(name):
        stem, extension = name.lower().split(".")[0], Path(name).suffix.lower()
        if extension == ".toml":
            return load_mission(samples / name)
        if extension == ".prop":
            model = samples / "expressions.prism"
            return [load_mission(model, props=samples / name, property=n) for n in (1, 2)]
        if extension == ".prism":
            (samples / "any.prop").write_text("Pmax=? [ F true ]")
            return load_mission(samples / name, props=samples / "any.prop").robots[0].model
        model = load_map(name, starts[stem])
        return model, model.positions

    return load_sample


@pytest.fixture(params=sorted(path.name for path in (Path(__file__).parent / "samples").iterdir()))
def sample(request):
    """Runs a test once for each sample's name."""
    return request.param
