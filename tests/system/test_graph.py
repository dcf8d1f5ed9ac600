"""stc graph"""
from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"
CHART = """PROGRAM main
  VAR text : STRING; lamp : BOOL; END_VAR
  INITIAL_STEP idle: lamp(L, T#1500ms); END_STEP
  TRANSITION FROM idle TO second := text = '<b>&'; END_TRANSITION
  TRANSITION (PRIORITY := 1) FROM idle TO first := lamp; END_TRANSITION
  STEP second: END_STEP
  STEP first: END_STEP
  TRANSITION FROM first TO idle := TRUE; END_TRANSITION
END_PROGRAM
"""


def test_a_drawing_has_the_steps_in_order_of_priority_and_text_stays_text(stc):
    stc.write("main.st", CHART)
    assert stc("graph", "main.st", "-o", "out.svg").stdout == "out.svg\n"
    drawing = ElementTree.parse(stc.folder / "out.svg")
    boxes = {group.get("data-step"): group.find(f"{SVG}rect") for group in drawing.findall(".//*[@data-step]")}
    assert int(boxes["first"].get("x")) < int(boxes["second"].get("x"))
    assert int(boxes["idle"].get("y")) < int(boxes["first"].get("y"))
    assert {"text = '<b>&'", "(1) lamp", "L 1.5s"} <= {text.text for text in drawing.iter(f"{SVG}text")}
    assert drawing.find(f".//*[@class='jump']/{SVG}text").text == "idle"


def test_a_jump_that_wins_stands_aside_and_is_numbered(stc):
    onwards = "TRANSITION FROM first TO second := lamp; END_TRANSITION\n"
    stc.write("main.st", CHART.replace("END_PROGRAM", onwards + "END_PROGRAM"))
    stc("graph", "main.st", "-o", "out.svg")
    places = {text.text: int(text.get("x")) for text in ElementTree.parse(stc.folder / "out.svg").iter(f"{SVG}text")}
    assert places["[2] lamp"] < places["[1] TRUE"]


def test_each_chart_gets_a_file(stc):
    stc.sample("modes")
    paths = stc("graph", "modes").stdout.split()
    units = ["FB_Emergency", "FB_Production", "FB_Reset", "Supervisor"]
    assert sorted(paths) == [f"modes/build/{unit}.svg" for unit in units]
    assert all(ElementTree.parse(stc.folder / path).findall(".//*[@data-step]") for path in paths)
    assert "4 drawings" in stc("graph", "modes", "-o", "one.svg", status=2).stderr


def test_drawings_go_to_the_build_folder_and_never_replace_a_view(stc):
    stc.write("p/main.st", CHART)
    view = stc.write("p/main.svg", '<svg><rect data-plc-show="lamp"/></svg>')
    assert stc("graph", "p", "--build-dir", "out").stdout == "out/main.svg\n"
    assert "would replace a source file" in stc("graph", "p", "-o", "p", status=2).stderr
    assert "data-plc-show" in view.read_text()


def test_nothing_is_drawn_without_a_sound_chart(stc):
    assert "no sequential function chart" in stc("graph", stc.sample("saw"), status=1).stderr
    stc.write("main.st", CHART.replace("TO second", "TO secnod"))
    assert "did you mean `second`?" in stc("graph", "main.st", status=1).stderr
    assert not (stc.folder / "build").exists()
