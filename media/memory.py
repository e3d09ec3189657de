"""For programs that cut clips: keeping the memory that they free, until they are idle.

Left alone, glibc returns each clip's frames to the kernel, and faulting them in again for the next
clip is a twentieth of the work. It concerns the whole process, so the library never asks for it.
"""

import ctypes
import platform

# The numbers of mallopt(3).
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8
_SETTINGS = {
    _TRIM_THRESHOLD: 1 << 30,
    _MMAP_THRESHOLD: 32 << 20,  # the most it takes: above a frame of 4K
    _ARENA_MAX: 1,  # or each thread would keep a clip's worth of frames
}

_glibc = ctypes.CDLL(None) if platform.libc_ver()[0] == "glibc" else None


def keep_freed_memory() -> None:
    """Before any thread is started."""
    if _glibc:
        for setting, value in _SETTINGS.items():
            _glibc.mallopt(setting, value)


def give_memory_back() -> None:
    if _glibc:
        _glibc.malloc_trim(0)
