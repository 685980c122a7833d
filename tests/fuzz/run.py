"""`make fuzz`: give each harness to atheris in turn, for so many seconds.

A harness is a module with `seeds()` and `attempt(data)`, and perhaps its own `mutate`. Its corpus
grows in build/fuzz, and an input that fails is left beside it.
"""

import argparse
import importlib
import random
import subprocess
import sys
from pathlib import Path

HARNESSES = ("rasta", "sci", "envelope", "canopen", "wire", "configuration", "scenarios")
FINDINGS = Path("build/fuzz")
HANG = 10
"""The seconds that one input may take."""
LONGEST = 8192


def harness(name):
    return importlib.import_module(f"tests.fuzz.{name}")


def fuzz(name, seconds):
    """Never returns: libFuzzer ends the process."""
    import atheris

    with atheris.instrument_imports(include=["gateway", "drivers", "hil_rig"]):
        module = harness(name)
    corpus = FINDINGS / name
    corpus.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(module.seeds()):
        (corpus / f"seed-{number}").write_bytes(seed)

    def mutate(data, longest, seed):
        rng = random.Random(seed)
        if hasattr(module, "mutate") and rng.random() < 0.8:
            return module.mutate(data, rng)[:longest]
        return atheris.Mutate(data, longest)

    flags = {
        "max_total_time": seconds,
        "timeout": HANG,
        "max_len": LONGEST,
        "artifact_prefix": f"{corpus}-",
        "print_final_stats": 1,
    }
    arguments = [sys.argv[0], str(corpus), *(f"-{key}={value}" for key, value in flags.items())]
    atheris.Setup(arguments, module.attempt, custom_mutator=mutate)
    atheris.Fuzz()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="HARNESS", help=", ".join(HARNESSES))
    parser.add_argument("--seconds", type=int, default=300)
    parser.add_argument(
        "--replay", type=Path, metavar="FILE", help="try one input, without atheris"
    )
    parser.add_argument("--child", action="store_true", help=argparse.SUPPRESS)
    given = parser.parse_args()
    names = given.names or HARNESSES
    if unknown := set(names) - set(HARNESSES):
        parser.error(f"there is no harness {min(unknown)}; give {', '.join(HARNESSES)}")
    if given.seconds < 1:
        parser.error("--seconds must be at least 1")
    if given.replay:
        harness(names[0]).attempt(given.replay.read_bytes())
        return 0
    if given.child:
        fuzz(names[0], given.seconds)
    FINDINGS.mkdir(parents=True, exist_ok=True)
    return 0 if all([survives(name, given.seconds) for name in names]) else 1  # noqa: C419


def survives(name, seconds):
    command = [sys.executable, "-m", __spec__.name, name, "--child", f"--seconds={seconds}"]
    log = FINDINGS / f"{name}.log"
    with log.open("w") as file:
        failed = subprocess.run(command, stdout=file, stderr=file, check=False).returncode
    lines = log.read_text(errors="replace").splitlines()
    if failed:
        print(f"FAILED  {name}; the end of {log}:", *lines[-50:], sep="\n", flush=True)
    else:
        print(f"passed  {name}:", *(line for line in lines if line.startswith("Done")), flush=True)
    return not failed


if __name__ == "__main__":
    sys.exit(main())
