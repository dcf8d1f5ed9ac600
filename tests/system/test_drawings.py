"""Ladders, block diagrams and ISaGRAF's precompiled charts in `stc graph`."""
import os
import random
from xml.etree import ElementTree

import twincat_files as twincat
from drawn_shapes import SVG, classes, corners, overlaps
from plcopen_files import Sheet, pou, project, tag, text, variables

RANDOM_DRAWINGS = int(os.environ.get("STC_DRAWINGS", 18))


def symbols(file, kind):
    """The left edge and the height of each symbol's frame, by its operand."""
    return {group.get("data-operand"): (int(frame.get("x")), int(frame.get("y")))
            for group in ElementTree.parse(file).iter(f"{SVG}g") if kind in classes(group)
            for frame in group.iter(f"{SVG}rect")}


def words(file):
    return [node.text for node in ElementTree.parse(file).iter(f"{SVG}text") if node.text]


def random_sheet(seed):
    """Wires lead anywhere, also backwards. Positions are missing, in the order of the file, or at random."""
    rng = random.Random(seed)
    sheet = Sheet("LD")

    def place():
        return [{"x": 0, "y": 0}, {}, {"x": rng.randrange(900), "y": sheet.y + rng.randrange(250)}][seed % 3]

    def name():
        return rng.choice(["a", "motor_on", "line.station[12].conveyor.drive.status.is_ready"])

    for _ in range(3):
        sources = [sheet.rung()]
        for _ in range(rng.randrange(2, 14)):
            kind = rng.choice(["contact", "contact", "coil", "box"])
            if kind == "box":
                inputs = {f"IN{number}": rng.choice([sources[-1], rng.choice(sources)]) if rng.random() < 0.7
                          else sheet.read(name(), **place()) for number in range(rng.randrange(1, 5))}
                if rng.random() < 0.3:
                    inputs["BACK"] = (sheet.upcoming(), "Q")
                block = sheet.block("TON", inputs, "Q ET", instanceName=name(), **place())
                sheet.write((block, "ET"), name(), **place())
                sources.append((block, "Q"))
            else:
                feeding = rng.sample(sources[-4:], min(len(sources), rng.choice([1, 1, 2, 3])))
                sources.append(sheet.contact(feeding, name(), kind, negated=rng.random() < 0.3, **place()))
    return sheet


def test_nothing_overlaps_in_the_samples_or_in_random_drawings(stc):
    stc.write("random/plc.xml", project(*(pou(f"p{seed}", "", random_sheet(seed)) for seed in range(RANDOM_DRAWINGS))))
    files = [file for folder in (stc.sample("star-delta"), stc.sample("tank"), "random")
             for file in stc("graph", folder).stdout.split()]
    assert len(files) == 3 + RANDOM_DRAWINGS
    assert {file: found[0] for file in files if (found := overlaps(stc.folder / file))} == {}


def test_the_measure_finds_a_name_that_has_slipped_onto_a_wire(stc):
    stc("graph", stc.sample("star-delta"), "-o", "out")
    drawing = ElementTree.parse(stc.folder / "out/StarDelta.svg")
    name = next(node for node in drawing.iter(f"{SVG}text") if node.text == "enable")
    name.attrib.update(x=str(int(name.get("x")) + 100), y=str(int(name.get("y")) + 16))
    drawing.write(stc.folder / "slipped.svg")
    assert [pair[1].what for pair in overlaps(stc.folder / "slipped.svg")] == ["enable"]


def test_a_ladder_keeps_its_editors_positions_and_comments(stc):
    stc("graph", stc.sample("star-delta"), "-o", "out")
    file = stc.folder / "out/StarDelta.svg"
    contacts, coils = symbols(file, "contact"), symbols(file, "coil")
    assert contacts["enable"][0] - contacts["stop"][0] in range(95, 116)
    assert contacts["start"][1] == contacts["enable"][1] == coils["line"][1]
    assert coils["line"][0] - contacts["enable"][0] in range(340, 381)
    shown = words(file)
    assert shown.index("The line contactor holds itself.") < shown.index("start") < shown.index("runUp")
    assert {"TON", "PT", "ET", "runUpTime"} <= set(shown)


def test_isagrafs_boxes_get_their_pins_names(stc):
    stc("graph", stc.sample("tank"), "-o", "control.svg")
    assert {"hyster", "XIN1", "EPS", "SETPOINT", "60", "&", "raw"} <= set(words(stc.folder / "control.svg"))


def test_twincats_trees_are_rungs_in_a_ladder_and_boxes_in_a_block_diagram(stc):
    logic = twincat.box("AND", twincat.box("OR", "start", "motor"), twincat.contact("stop", 1))
    diagram = twincat.drawing(twincat.network(twincat.coils(logic, "motor", ("seen", 2))))
    ladder = diagram.replace('<l2 n="NetworkList"', '<v n="DefaultViewMode">"Ld"</v><l2 n="NetworkList"')
    declarations = "VAR start, stop, motor, seen : BOOL; END_VAR"
    plcproj = twincat.write_project(stc, "p", twincat.pou("PROGRAM", "rung", declarations, ladder)
                                    | twincat.pou("PROGRAM", "boxes", declarations, diagram))
    stc("graph", plcproj, "-o", "out")
    contacts, coils = symbols(stc.folder / "out/rung.svg", "contact"), symbols(stc.folder / "out/rung.svg", "coil")
    assert contacts["start"][0] == contacts["motor"][0] < contacts["stop"][0] < coils["motor"][0] == coils["seen"][0]
    assert contacts["start"][1] == contacts["stop"][1] == coils["motor"][1] < coils["seen"][1]
    paths = ElementTree.parse(stc.folder / "out/rung.svg").iter(f"{SVG}path")
    assert sum(corners(path)[0][0] == 0 for path in paths if "wire" in classes(path)) == 2
    assert {"AND", "OR", "(S) seen"} <= set(words(stc.folder / "out/boxes.svg"))
    assert overlaps(stc.folder / "out/rung.svg") == overlaps(stc.folder / "out/boxes.svg") == []


def test_a_chart_shows_its_inline_actions_and_has_its_drawn_ones_beside_it(stc):
    rung = Sheet("LD")
    rung.add("comment", tag("content", "&lt;script&gt;"))
    rung.coil(rung.rung(), "lamp")
    chart = Sheet("SFC")
    step = chart.step(None, "fill", initialStep=True)
    chart.actions(step, ("N", "IF n < 3 THEN\n  n := n + 1;\nEND_IF;"))
    chart.add("actionBlock", chart.wire(step), tag("action", tag("inline", str(rung))))
    stc.write("p/plc.xml", project(pou("main", variables("localVars", "n:INT, lamp:BOOL"), chart),
                                   pou("plain", "", text("ST", ";"))))
    chart_file, action_file = stc("graph", "p").stdout.split()
    name = action_file.removeprefix("p/build/main.").removesuffix(".svg")
    assert {"IF n < 3 THEN", "  n := n + 1;", f"(drawn: {name})"} <= set(words(stc.folder / chart_file))
    assert words(stc.folder / action_file) == ["<script>", "lamp"]


def test_precompiled_code_is_drawn_as_the_chart_that_it_came_from(stc, repository):
    stc("graph", stc.sample("project1"), "-o", "sorter.svg")
    drawing = ElementTree.parse(stc.folder / "sorter.svg")
    frames = {group.get("data-step"): len(group.findall(f"{SVG}rect")) for group in drawing.findall(".//*[@data-step]")}
    assert frames == {"GS1": 2, **{f"GS{number}": 1 for number in range(2, 10)}}
    conditions = [group.find(f"{SVG}title").text for group in drawing.findall(".//*[@data-tap]")]
    assert len(conditions) == 12 and conditions[4].endswith("GT5: NOT BP & NOT BG & GS3.T >= t#500ms")
    actions = [[node.text for node in group.iter(f"{SVG}text") if node.text]
               for group in drawing.findall(".//*[@class='actions']")]
    assert actions[-1][-6:] == ["N", "MB1D", "N", "T3", "P1", "LARGE := LARGE + 1;"]
    assert actions[1] == ["(* bring a box *)", "N", "T1"]
    jumps = [group.find(f"{SVG}text").text for group in drawing.findall(".//*[@class='jump']")]
    assert sorted(jumps) == ["GS1", "GS2", "GS2"]

    stc("graph", repository / "tests/cases/isagraf/parallel_line/project", "-o", "line.svg")
    assert len(ElementTree.parse(stc.folder / "line.svg").findall(".//*[@data-step]")) == 14


def test_precompiled_code_has_coverage_of_its_steps_and_transitions(stc):
    stc.sample("project1")
    report = stc("test", "project1", "--coverage", "lcov.info", "--cxx-flags=-O0").stdout
    assert "transition GT2 never fired" in report and "9 of 9 steps, 11 of 12 transitions" in report
