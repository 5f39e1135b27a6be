"""What the interface looks like from outside. Run on the release, this wrote `stored/interface.json`:

    THOROUGH=1 PYTHONPATH=$PWD/build/bench/release-0321f72:$PWD python -P -m tests.release.recording

Everything in `stored/` stands for what users have. If a test here fails, mend the product.
"""

import inspect
import json
import shlex
import shutil
import tempfile
from operator import attrgetter
from pathlib import Path

import typer

import logic_lgg
from logic_lgg.cli.app import build_app
from tests.support import run

STORED = Path(__file__).parent / "stored"

_QUERIES = "conference.rq journal.rq --ontology ontology.ttl"
_FILMS = "films.ttl -r dbr:Bicycle_Thieves -r dbr:The_Hawks_and_the_Sparrows"
_COMMANDS = [
    "lgg conference.ttl journal.ttl",
    f"lgg {_QUERIES} --explain --format json",
    "lgg works.rq authors.rq",
    "lgg conference.ttl missing.ttl",
    "lgg conference.ttl journal.ttl --no-such-flag",
    "lgg conference.ttl journal.ttl --prune none --max-triples 1",
    "saturate journal.ttl",
    "saturate journal.ttl --rules no-such-set",
    "prune journal.ttl",
    "size conference.ttl journal.ttl --format json",
    "entails journal.ttl journal.rq --format json",
    "entails journal.rq conference.rq --ontology ontology.ttl --format json",
    "answer journal.rq journal.ttl --format json",
    "answer conference.rq journal.ttl --count --format json",
    f"precision {_QUERIES} --data conference.ttl --data journal.ttl --format json",
    "explain 'ex:VictorVianu a ex:Researcher' journal.ttl --format json",
    "explain 'ex:VictorVianu a ex:Publication' journal.ttl --format json",
    "ask covered-values.lp conference.ttl journal.ttl --format json",
    "verify theorem-2 --scope 0 --cases 2 --format json",
    "verify ../saturate-later.lp --replay ../counterexamples/saturate-later --format json",
    f"common {_FILMS}",
    f"common {_FILMS} --matches --format json",
    "summarize library.ttl",
]


def signature(function):
    described = []
    for parameter in inspect.signature(function).parameters.values():
        default = {} if parameter.default is parameter.empty else {"default": parameter.default}
        described.append({"name": parameter.name, "kind": parameter.kind.name, **default})
    return json.loads(json.dumps(described, default=repr))


def commands(group=None, within=""):
    """For each command, what each flag takes, and the fewest and most arguments."""
    found = {}
    for name, command in (group or typer.main.get_command(build_app())).commands.items():
        if hasattr(command, "commands"):
            found |= commands(command, f"{name} ")
            continue
        options = [p for p in command.params if p.param_type_name == "option"]
        arguments = [p for p in command.params if p.param_type_name == "argument"]
        found[within + name] = {
            "flags": {flag: _takes(option) for option in options for flag in option.opts},
            "fewest": sum(argument.required for argument in arguments),
            "most": sum(1000 if argument.nargs < 0 else 1 for argument in arguments),
        }
    return found


def _takes(option):
    return "nothing" if option.is_flag else "values" if option.multiple else "a value"


def outcome(command, folder):
    """The exit status, the JSON output and the --stats of a command, run on a copy of the stored files."""
    shutil.copytree(STORED, folder, ignore=shutil.ignore_patterns("rules"), dirs_exist_ok=True)
    done = run(*shlex.split(command), "--stats", "../stats.json", cwd=folder / "inputs")
    found = {"exit": done.returncode}
    if "--format json" in command:
        found["output"] = json.loads(done.stdout)
    if (stats := folder / "stats.json").exists():
        found["stats"] = json.loads(stats.read_bytes())
    return found


def _record():
    exported = {name: getattr(logic_lgg, name) for name in logic_lgg.__all__}
    methods = [name for name in vars(logic_lgg.Reasoner) if not name.startswith("_")]
    callables = ["Reasoner", "Query", "LggError", "parse_query", "Result.serialize", "Result.write"]
    callables += [f"Reasoner.{name}" for name in methods]
    with tempfile.TemporaryDirectory() as scratch:
        runs = {command: outcome(command, Path(scratch, str(n))) for n, command in enumerate(_COMMANDS)}
    return {
        "exported": {
            name: [base.__name__ for base in getattr(value, "__mro__", ())[1:] if _is_public(base)]
            for name, value in exported.items()
        },
        "signatures": {name: signature(attrgetter(name)(logic_lgg)) for name in callables},
        "commands": commands(),
        "runs": runs,
    }


def _is_public(base):
    return base.__module__ == "builtins" or base.__name__ in logic_lgg.__all__


if __name__ == "__main__":
    sections = (
        f'"{title}": {{\n'
        + ",\n".join(f" {json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items())
        + "\n}"
        for title, entries in _record().items()
    )
    (STORED / "interface.json").write_text("{" + ",\n".join(sections) + "}\n", encoding="utf-8")
