"""Compiles the kernel, and installs `tui/` and `problems/` inside the `hybrid_async` package."""

import os
import platform
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

MOUNTED = ("tui", "problems")
CHECKED = bool(os.environ.get("HYBRID_ASYNC_CHECKED"))
# The kernel indexes raw arrays, so its bounds checks are the compiler's: see docs/architecture.md.
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if CHECKED else []
OPTIMISATION = (
    ["-O1", "-g1", "-fno-wrapv"] if CHECKED else ["-O2", "-g0", "-Wno-unused-function", "-Wno-uninitialized"]
)
if platform.machine() == "x86_64" and sys.platform == "linux":
    OPTIMISATION.append("-mpopcnt")  # numpy's own wheels need this instruction too
DIRECTIVES = {
    "auto_pickle": False,
    "binding": False,
    "boundscheck": False,
    "cdivision": True,
    "infer_types": True,
    "wraparound": False,
}


class BuildSources(build_py):
    def run(self) -> None:
        """Drops an earlier build's modules that are gone, since lowering imports every rule that it finds."""
        for path in Path(self.build_lib).glob("hybrid_async/**/*.py"):
            path.unlink()
        for path in Path(self.build_lib).glob("hybrid_async/**/*.so"):
            if not path.relative_to(self.build_lib).with_name(f"{path.name.split('.')[0]}.py").exists():
                path.unlink()
        super().run()


class BuildKernel(build_ext):
    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = os.cpu_count()
        if self.inplace or self.editable_mode:  # one folder for both, or `make` would compile twice
            self.build_lib = f"build/inplace-{sys.implementation.cache_tag}"

    def build_extensions(self) -> None:
        """Cython runs only here, so that making an sdist or reading the metadata is quick."""
        options = {"build_dir": "build/c", "nthreads": self.parallel or 1, "compiler_directives": DIRECTIVES}
        translated = {each.name: each for each in cythonize(compiled_modules(), quiet=True, **options)}
        for extension in self.extensions:
            in_c = translated[extension.name]
            extension.sources, extension.depends = in_c.sources, in_c.depends
            extension.include_dirs = in_c.include_dirs
        super().build_extensions()


def compiled_modules() -> list[Extension]:
    """The kernel, and every other module that has a `.pxd` header."""
    headed = [header.with_suffix(".py") for header in Path("hybrid_async").rglob("*.pxd")]
    sources = sorted({*Path("hybrid_async/kernel").rglob("[a-z]*.py"), *filter(Path.exists, headed)})
    return [
        Extension(
            ".".join(source.with_suffix("").parts),
            [source.as_posix()],
            extra_compile_args=[] if sys.platform == "win32" else OPTIMISATION + SANITIZERS,
            extra_link_args=SANITIZERS,
        )
        for source in sources
    ]


if __name__ == "__main__":
    mounted = find_packages(include=[f"{name}*" for name in MOUNTED])
    setup(
        packages=find_packages(include=["hybrid_async*"]) + [f"hybrid_async.{name}" for name in mounted],
        package_dir={"hybrid_async": "hybrid_async"} | {f"hybrid_async.{name}": name for name in MOUNTED},
        package_data={"": ["py.typed", "*.pyi", "*.pxd", "**/*.tcss", "**/*.mzn"]},
        ext_modules=compiled_modules(),
        cmdclass={"build_py": BuildSources, "build_ext": BuildKernel},
    )
