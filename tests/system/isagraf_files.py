"""Writes ISaGRAF's files for tests: symbol tables, precompiled charts, dictionaries and drawings."""
from itertools import count

BLOCKS = {"B": ("@BOOLEANS", 1, ",FALSE,TRUE"), "I": ("@ANALOGS", 2, ",I,"), "F": ("@ANALOGS", 2, ",F,"),
          "T": ("@TIMERS", 3, ""), "M": ("@MESSAGES", 4, ",40")}


def symbol_table(programs, variables, name="test"):
    """Each variable reads `NAME TYPE ATTRIBUTE [PROGRAM]`, with the type one of BIFTM."""
    blocks = {"@PROGRAMS": [f"#!5{index:03X},{program}" for index, program in enumerate(programs, 1)],
              "@STEPS": [], "@TRANSITIONS": [], "@BOOLEANS": [], "@ANALOGS": [], "@TIMERS": [], "@MESSAGES": [],
              "@USP": [], "@FBINSTANCES": []}
    for variable in variables:
        symbol, kind, attribute, *owner = variable.split()
        block, digit, tail = BLOCKS[kind]
        scope = f"5{programs.index(owner[0]) + 1:03X}" if owner else "0000"
        # An address has four digits, so the addresses in a table of the benchmark's size start again.
        blocks[block].append(f"#!{digit}{len(blocks[block]) % 0xFFF + 1:03X},{symbol},{attribute},!{scope}{tail}")
    channels = sum(variable.split()[2] in ("+I", "+O") for variable in variables)
    lines = ["@ISA_SYMBOLS,1", f"#NAME,{name},3.55", "#DATE,01/01/2026",
             f"#SIZE,G={len(programs)},S=0,T=0,L=0,P=0,V={channels}", "#COMMENT,", ""]
    for block, records in blocks.items():
        lines += [f"{block},{len(records)}", *records, ""]
    return "\n".join([*lines, "@END_SYMBOLS", ""])


class Chart:
    """Steps count from 1, which is initial. Each is a dictionary with any of the keys `title`,
    `entry`, `active` and `exit`. A transition is (step, step, condition)."""

    def __init__(self, name, steps, transitions, child=False):
        self.name, self.child = name, child
        self.steps = dict(enumerate(steps, 1))
        self.transitions = {**dict(enumerate(transitions, 1)), 0: (None, 1, "NOT(SFC_EVOL)")}

    def variables(self):
        return [f"{self.name}.Q I +X", f"{self.name}.S I +X", f"SFC_EVOL B +X {self.name}",
                *(f"GS{step}.X B +X {self.name}" for step in self.steps),
                *(f"GT{number} B +X {self.name}" for number in self.transitions),
                *(f"GS{step}.T T +X {self.name}" for step in self.steps)]

    def guarded(self, condition, *lines):
        label = f"_LG{next(self.labels)}"
        return [f"IF NOT ( {condition} ) THEN _GJ {label}; END_IF;", *filter(None, lines), f"_GL {label};"]

    def firing(self, side, step):
        return " OR ".join(f"GT{number}" for number, ends in self.transitions.items() if ends[side] == step) or "FALSE"

    def timers(self, verb):
        return [f"IF GS{step}.X THEN {verb}( GS{step}.T ); END_IF;" for step in self.steps]

    def control(self):
        status, command = f"{self.name}.S", f"{self.name}.Q"
        exits = [f"IF GS{step}.X THEN {parts['exit']} END_IF;" for step, parts in self.steps.items() if "exit" in parts]
        return [*([] if self.child else [f"IF NOT SFC_EVOL THEN {command} := 1; END_IF;"]),
                f"IF {status} = {command} THEN _GJ _LG1; END_IF;",
                f"IF {status} = 0 & {command} = 1 THEN", f"{status} := 1;", "SFC_EVOL := FALSE;",
                "_GJ _LG1;", "END_IF;",
                f"IF {status} = 1 & ( {command} = 2 OR {command} = 0 ) THEN", *self.timers("TSTOP"),
                f"IF {command} = 2 THEN {status} := 2; _GJ _LG1; END_IF;", "END_IF;",
                f"IF {command} = 0 THEN", f"{status} := 0;", *exits, *(f"GS{step}.X := FALSE;" for step in self.steps),
                "_GJ _LG1;", "END_IF;",
                f"IF {status} = 2 & {command} = 3 THEN", f"{status} := 1;", f"{command} := 1;",
                *self.timers("TSTART"), "END_IF;", "_GL _LG1;", f"IF NOT ( {status} = 1 ) THEN _GJ _LG0; END_IF;"]

    def code(self):
        self.labels = count(2)
        parts = {"Start, freeze, resume or kill the chart": self.control(), "Evaluate the transitions": [],
                 "Leave steps": [], "Enter steps": [], "Move the tokens": [], "Run the active steps": []}
        _, evaluate, leave, enter, move, run = parts.values()
        for number, (source, _, condition) in self.transitions.items():
            evaluate += [f"GT{number} := {f'GS{source}.X' if source else 'TRUE'};",
                         *self.guarded(f"GT{number}", f"GT{number} := {condition};")]
        for step, actions in self.steps.items():
            leave += self.guarded(f"GS{step}.X AND NOT( {self.firing(1, step)} ) AND ( {self.firing(0, step)} )",
                                  actions.get("exit"), f"TSTOP( GS{step}.T );")
            enter += self.guarded(f"GS{step}.X = FALSE AND ( {self.firing(1, step)} )",
                                  f"(*#GS{step}: {actions.get('title', '')} *)", actions.get("entry"),
                                  f"GS{step}.T := t#0s;", f"TSTART( GS{step}.T );")
            if "active" in actions:
                run += self.guarded(f"GS{step}.X", actions["active"])
        for side, value in enumerate(("FALSE", "TRUE")):
            for step in self.steps:
                move += self.guarded(self.firing(side, step), f"GS{step}.X := {value};")
        run += ["SFC_EVOL := TRUE;", "_GL _LG0;"]
        lines = ["#info=SFCCHART", "step GS0", "#endinfo", "#info=STEP,GS0,X"]
        for title, statements in parts.items():
            lines += [f"(*** {title} ***)", "#info=ST", *statements, "#endinfo"]
        return "\n".join([*lines, "#endinfo", ""])


def dictionaries(stem, variables):
    """The files that declare variables, each written `NAME TYPE [ATTRIBUTE] [=VALUE]`."""
    forms = {"B": ("dlo", "B", "%%%"), "I": ("dco", "A", "%%I0%0%"), "F": ("dco", "A", "%%F0%0%"),
             "T": ("dte", "T", "%"), "M": ("dme", "M", "%40%")}
    files = {}
    for variable in variables:
        declaration, equals, value = variable.partition("=")
        name, kind, attribute = [*declaration.split(), "+X"][:3]
        extension, letter, tail = forms[kind]
        entry = f"#{letter}[1]%{attribute:0<6}%{name}{tail}\n" + (f"={value}\n" if equals else "")
        files[f"{stem}.{extension}"] = files.get(f"{stem}.{extension}", "") + entry
    return files


def hierarchy(**sections):
    names = ("begin", "sequential", "end", "functions", "fblocks")
    return "".join(f"_section=_{name} {{\n{sections.get(name, '')}\n}}\n\n" for name in names)


def boards(*descriptions):
    """Each board is (slot, type letter, +I or +O, channels), with `#` for an unwired channel."""
    lines = ["@AGEC0"]
    for slot, letter, direction, channels in descriptions:
        lines += ["@BRD", f"{slot}:board", f"R:{letter}:{direction}:1:{len(channels)}:0205", *channels,
                  "@PARAM", "#AH:ref,1", "@ENDBRD"]
    return "\n".join([*lines, "@ENDAGEC0", ""])


class Drawing:
    """An FBD unit. An input is a variable's text, an element, or (element, pin); `negated` marks a link."""

    def __init__(self):
        self.nodes, self.links = [], []

    def add(self, tag, y, text, inputs=(), outputs=1, x=None, negated=()):
        sources = [self.add("VAR", y + pin, source, x=1) if isinstance(source, str) else source
                   for pin, source in enumerate(inputs)]
        number = len(self.nodes) + 1
        pins = (1, 1) if tag == "VAR" else (len(inputs), outputs)
        self.nodes.append(f"@{tag}:{number},Y=N,P=({x or 10 + number},{y}),S=(4,1),C=({pins[0]},{pins[1]})"
                          + (f",X={text}" if text else ""))
        for pin, source in enumerate(sources):
            if source is not None:
                self.link(source, number, pin, pin in negated)
        return number

    def link(self, source, target, pin, negated=False):
        element, output = source if isinstance(source, tuple) else (source, 0)
        self.links.append(f"@{'NOT' if negated else 'ARC'}:D=0,Y=N,Z=(50,50),F=({element},{output}),T=({target},{pin})")

    def box(self, y, text, *inputs, **options):
        return self.add("BOX", y, text, inputs, **options)

    def store(self, y, text, source, **options):
        return self.add("VAR", y, text, [source], **options)

    def text(self):
        return "\n".join(["#combinatory", "#info=WSED1EDT-2", f"@@NBID={len(self.nodes)}", *self.nodes, *self.links,
                          "#endinfo", ""])
