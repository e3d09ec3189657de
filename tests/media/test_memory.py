import platform
import subprocess
import sys

import pytest

# In a process of its own, since the allocator cannot be set back.
CLIP_THEN_IDLE = """
import threading
from media import memory

def resident_mb():
    return int(open("/proc/self/statm").read().split()[1]) * 4096 // 10**6

def cut_a_clip():
    [bytearray(b"x") * 3_000_000 for _ in range(40)]

memory.keep_freed_memory()
before_mb = resident_mb()
(thread := threading.Thread(target=cut_a_clip)).start()
thread.join()
busy_mb = resident_mb()
memory.give_memory_back()
print(busy_mb - before_mb, resident_mb() - before_mb)
"""


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="only glibc is tuned")
def test_freed_frames_are_kept_until_the_worker_is_idle():
    output = subprocess.check_output([sys.executable, "-c", CLIP_THEN_IDLE])
    busy_mb, idle_mb = map(int, output.split())
    assert busy_mb > 100
    assert idle_mb < 10
