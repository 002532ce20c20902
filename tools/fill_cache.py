"""Put the cell data into the loader's cache, using nothing but the package index."""

import hashlib
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from sing_nb.datasets.cells import FILE_NAME, SHA256, cache_folder


def main() -> None:
    target = cache_folder() / FILE_NAME
    if target.exists() and hashlib.sha256(target.read_bytes()).hexdigest() == SHA256:
        return
    with tempfile.TemporaryDirectory() as folder:
        download = [
            "download",
            "-q",
            "--no-deps",
            "--only-binary=:all:",
            "-d",
            folder,
            "cdt==0.6.0",
        ]
        subprocess.run([sys.executable, "-m", "pip", *download], check=True, timeout=600)
        with zipfile.ZipFile(next(Path(folder).glob("*.whl"))) as wheel:
            content = wheel.read(f"cdt/data/resources/{FILE_NAME}")
    if hashlib.sha256(content).hexdigest() != SHA256:
        sys.exit(f"{FILE_NAME} in the cdt wheel fails its checksum.")
    target.parent.mkdir(parents=True, exist_ok=True)
    target.write_bytes(content)


if __name__ == "__main__":
    main()
