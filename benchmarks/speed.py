"""Every speed measurement, in one run. With --write, it renews docs/speed.md.

With --quick, it measures only the whole commands and the buildings, in fewer rounds.
"""

import os
import subprocess
import sys
from pathlib import Path

from common import QUICK, hardware, publish

MAIN = "whole_command", "waves", "startup", "peers", "frames"

if __name__ == "__main__":
    publish("speed.md", "hardware", f"Measured on {os.cpu_count()} cores of {hardware()}.")
    # A process each: a child's peak memory starts from its parent's.
    for part in MAIN if QUICK else (*MAIN, "campaign", "scaling"):
        script = Path(__file__).with_name(f"{part}.py")
        subprocess.run([sys.executable, script, *sys.argv[1:]], check=True)
