"""What is particular to python-mip."""

import subprocess
import sys
from pathlib import Path


def test_mip():
    """python-mip and OR-Tools each bring a libCbc, and one process cannot load both."""
    subprocess.run([sys.executable, "-m", "pytest", "--quiet", Path(__file__).with_name("mip_alone.py")], check=True)
