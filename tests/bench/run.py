"""Runs the benchmarks that are named, or all. docs/performance.md says what each measures."""
import importlib
import pathlib
import resource
import sys

# Each file here that has a measure() is a benchmark.
NAMES = sorted(path.stem for path in pathlib.Path(__file__).parent.glob("*.py")
               if "\ndef measure(" in path.read_text())


def main(names):
    if unknown := set(names) - set(NAMES):
        sys.exit(f"unknown benchmark '{unknown.pop()}'; use {', '.join(NAMES)}")
    sys.path.append(str(pathlib.Path(__file__).resolve().parents[1] / "system"))
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most_files, 4096), most_files))
    missed = 0
    for name in names or NAMES:
        benchmark = importlib.import_module(name)
        print(f"\n{name}: {benchmark.__doc__.splitlines()[0]}", flush=True)
        for figure, value, goal, is_reached in benchmark.measure():
            verdict = "" if not goal else f"{'reached' if is_reached else 'MISSED'}: {goal}"
            print(f"  {figure:46}{value:36}{verdict}".rstrip(), flush=True)
            missed += not is_reached
    sys.exit(bool(missed))


if __name__ == "__main__":
    main(sys.argv[1:])
