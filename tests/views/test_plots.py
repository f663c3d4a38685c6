"""Pictures: what they show, that no label covers another, and that names stay text."""

from itertools import combinations

import matplotlib
import networkx as nx
import pytest
from lxml import etree
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

import gdm
from gdm.estimation import estimate_shocks
from gdm.views.plots import files
from gdm.views.plots.files import render
from gdm.views.plots.layers import lay_out
from gdm.views.plots.style import house_style

QUICK = {"engine": "diagram"}


@pytest.fixture(scope="module")
def large(plants):
    return gdm.load(plants / "synthetic-384.yaml")


def labels(figure):
    """The texts that are really drawn, having checked that they lie on the sheet and apart."""
    drawn, draw = {}, Text.draw

    def record(text, renderer):
        draw(text, renderer)
        if text.get_visible() and text.get_text().strip():
            drawn[text] = text.get_window_extent(renderer).padded(-0.5)

    with house_style(), pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", record)
        FigureCanvasAgg(figure).draw()
    assert [text for text, box in drawn.items() if not all(figure.bbox.contains(*each) for each in box.corners())] == []
    assert [pair for pair in combinations(drawn, 2) if drawn[pair[0]].overlaps(drawn[pair[1]])] == []
    return [text.get_text() for text in drawn]


def words(figure):
    return " ".join(text.get_text() for text in figure.texts)


@pytest.fixture
def plotted(cli, monkeypatch, tmp_path):
    """Run gdm plot, and give the figure with the file that it wrote."""

    def run(picture, plant, *arguments, file="a.svg"):
        figures = []
        monkeypatch.setattr(files, "render", lambda figure, kind: (figures.append(figure), render(figure, kind))[1])
        outcome = cli("plot", *picture.split()[:1], plant, *picture.split()[1:], *arguments, "-o", tmp_path / file)
        assert outcome.status == 0, outcome.err
        return figures[0], (tmp_path / file).read_bytes()

    return run


@pytest.mark.parametrize(
    ("picture", "name"),
    [
        ("dependencies --engine diagram --failed E1", "P1"),
        ("network --most 1", "MH"),
        ("sharing", "P3"),
        ("assess --engine diagram --failed E1", "P2"),
        ("importance", "Team X"),
        ("sweep --engine diagram --points 3", "no_cooling"),
        ("sweep --engine diagram --points 3 --parameter IP.strength", "no_cooling"),
        ("uncertainty --samples 200", "MH"),
        ("compare --engine diagram --model beta --failed E1", "no_cooling"),
    ],
)
def test_names_stay_text(plotted, hostile_file, hostile_names, picture, name):
    figure, data = plotted(picture, hostile_file)
    assert "</title><script>alert(3)</script> $z$" in " ".join(labels(figure))
    svg = etree.fromstring(data)
    assert not {"script", "img", "b", "i", "tspan"} & {etree.QName(each).localname for each in svg.iter(etree.Element)}
    assert hostile_names[name] in "".join(svg.itertext())


@pytest.mark.parametrize(("file", "mark"), [("a.png", b"\x89PNG"), ("a.PDF", b"%PDF")])
def test_a_plant_alone_gives_its_dependencies_in_the_format_of_the_ending(plotted, plants, file, mark):
    figure, data = plotted("", plants / "two-diesels.yaml", file=file)
    assert (figure.get_label(), data[:4]) == ("Dependencies", mark)


@pytest.mark.parametrize(
    "draw",
    [
        lambda plant: gdm.plot_dependencies(plant, gdm.Event(failed=["F0_pump0_0"])),
        lambda plant: gdm.plot_network(plant, most=2),
        lambda plant: gdm.plot_assessment(gdm.assess(plant, gdm.Event(failed=["F0_pump0_0"]))),
    ],
    ids=["dependencies", "network", "assessment"],
)
def test_a_large_plant_is_cut_down_and_the_picture_says_so(draw, large):
    figure = draw(large)
    assert 2 <= len(large.components.keys() & labels(figure)) <= 20
    assert "Shown: " in words(figure)


def test_the_dependencies_give_the_published_figure_and_shade_by_probability(plants):
    plant, event = gdm.example("cooling-water"), gdm.load_event(plants / "cooling-water-event.yaml")
    figure = gdm.plot_dependencies(plant, event, **QUICK)
    texts = labels(figure)
    assert texts[texts.index("no_cooling") + 1] == "AND · 5.27e-2"
    (axes,) = figure.axes

    def lightness(name):
        (label,) = (text for text in axes.texts if text.get_text() == name)
        (box,) = (
            each for each in axes.patches if each.get_fill() and each.get_path().contains_point(label.get_position())
        )
        return sum(box.get_facecolor()[:3])

    assert lightness("P1") < lightness("E1") == lightness("E2") < lightness("P2") < lightness("P3")


def test_a_sampled_figure_is_marked():
    options = {"engine": "sample", "precision": 0.2}
    plant, event = gdm.example("cooling-water"), gdm.Event(failed=["P1"])
    assert "NOT EXACT" in words(gdm.plot_dependencies(plant, event, **options))
    assert "NOT EXACT" in words(gdm.plot_assessment(gdm.assess(plant, event, **options)))


def test_the_matrix_has_a_dot_for_each_coupling():
    plant = gdm.example("cooling-water")
    (axes,) = gdm.plot_sharing(plant).axes
    columns = {text.get_position()[0]: text.get_text() for text in axes.texts if text.get_rotation() == 90}
    rows = {text.get_text(): text.get_position()[1] for text in axes.texts if text.get_text() in plant.components}
    dots = [point for line in axes.lines if line.get_marker() == "o" for point in line.get_xydata()]
    found = {(min(rows, key=lambda name: abs(rows[name] - y)), columns[x]) for x, y in dots}
    assert found == {(name, feature) for name, each in plant.components.items() for feature in each.couplings.values()}


def test_a_neighbourhood_holds_those_that_share(large):
    figure = gdm.plot_sharing(large, around="F3_1", most=16)
    shown = large.components.keys() & labels(figure)
    assert shown == {name for name, each in large.components.items() if each.couplings["room"] == "F3_1"}
    assert "the neighbourhood of F3_1" in words(figure)


def test_the_marks_stand_at_the_probabilities_on_a_log_scale():
    result = gdm.assess(gdm.example("cooling-water"), gdm.Event(failed=["P1"]), **QUICK)
    axes = gdm.plot_assessment(result).axes[0]
    marks = {line.get_marker(): line.get_xdata()[0] for line in axes.lines}
    assert axes.get_xscale() == "log"
    assert (marks["o"], marks["D"]) == pytest.approx((2.15e-4, 3.81e-2), rel=2e-3, abs=0)


def test_a_feature_that_cannot_be_removed_still_ranks_by_what_it_would_save(plants):
    result = gdm.importance(gdm.example("cooling-water"), gdm.load_event(plants / "cooling-water-event.yaml"))
    assert result.features["MH"]["Team X"].removed is None
    assert "Team X (MH)" in labels(gdm.plot_importance(result, most=1))


def test_a_result_with_no_spread_is_named_and_not_drawn():
    plant = gdm.example("auxiliary-feedwater")
    figure = gdm.plot_uncertainty(gdm.uncertainty(plant, samples=200))
    assert "no uncertainty that bears on no_feedwater" in words(figure)
    assert "no_feedwater" not in labels(figure)
    with pytest.raises(gdm.InputError, match="no spread"):
        gdm.plot_uncertainty(gdm.uncertainty(plant, top="no_feedwater", samples=200))


def test_estimates_are_drawn_from_what_the_command_printed(cli, tmp_path, plants):
    log = plants / "estimation/generator-log.csv"
    printed = cli("estimate", "causes", log, "--demands", 59500, "--testing", "staggered", "--json")
    (tmp_path / "estimates.json").write_text(printed.out)
    assert cli("plot", "estimate", tmp_path / "estimates.json", "-o", tmp_path / "estimates.svg").status == 0
    assert "partial alpha 2" in (tmp_path / "estimates.svg").read_text()
    assert "Binomial failure rate model" in labels(gdm.plot_estimates(estimate_shocks([11, 10, 7, 6], exposure=180)))


@pytest.mark.parametrize("seed", range(5))
def test_the_layout_runs_left_to_right_and_keeps_boxes_apart(seed):
    graph = nx.DiGraph(edge for edge in nx.gnp_random_graph(25, 0.2, seed, directed=True).edges if edge[0] < edge[1])
    layers, heights, routes = lay_out(graph, {}, 20.0)
    assert all(layers[source] < layers[target] for source, target in routes)
    for first, second in combinations(layers, 2):
        if layers[first] == layers[second]:
            assert abs(heights[first] - heights[second]) > 10.0 * ((first in graph) + (second in graph))


def test_drawing_leaves_matplotlib_alone_and_repeats():
    before = dict(matplotlib.rcParams.copy().find_all("^(?!backend)"))
    first, second = (render(gdm.plot_sharing(gdm.example("two-diesels")), "svg") for _ in range(2))
    assert first == second
    assert dict(matplotlib.rcParams.find_all("^(?!backend)")) == before


@pytest.mark.parametrize(
    ("picture", "arguments", "message"),
    [
        ("sharing", "-o a.jpg", ".png, .svg or .pdf"),
        ("sharing", "-o taken.png", "--force"),
        ("sharing", "--most 0", "cannot show 0 rows"),
        ("network", "--around P11", "Did you mean P1?"),
        ("assess", "", "no event"),
        ("estimate", "", "not a file of estimated distributions"),
    ],
)
def test_bad_input_writes_nothing(cli, plants, tmp_path, monkeypatch, picture, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken.png").write_text("mine")
    outcome = cli("plot", picture, plants / "cooling-water.yaml", *arguments.split())
    assert outcome.status == 2
    assert message in outcome.err
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"taken.png": "mine"}
