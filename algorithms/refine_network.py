"""roadwright:refine_network"""

from __future__ import annotations

from typing import Any

from ..core.language import tr
from ..core.network.findings import Changes
from ..core.update.fitting import FitSettings
from .base import Group, RoadAlgorithm
from .image_inputs import add_road_width, open_backdrop
from .road_outputs import read_roads, write_changes, write_roads
from .run import Run
from .stages import SMOOTHNESS, add_snake_options, report_changes, with_held_nodes

INPUT, IMAGE, SEARCH_DISTANCE = "INPUT", "IMAGE", "SEARCH_DISTANCE"
OUTPUT, CHANGES = "OUTPUT", "CHANGES"


class RefineNetwork(RoadAlgorithm):
    """Settles a network on an image's roads."""

    ID, GROUP = "refine_network", Group.UPDATE

    def displayName(self) -> str:
        """The name in the toolbox."""
        return tr("Refine a network on imagery")

    def shortHelpString(self) -> str:
        """The help beside the dialog."""
        return tr(
            "Moves roads, junctions and ends onto the middle of the roads in an image, by network "
            "snakes. It learns what paved and dirt roads look like from the layer itself. Every "
            "feature keeps its values and junctions, and no new crossing arises. A road that the "
            "image does not show follows its neighbours, and is flagged in <b>Changes</b>.\n"
            "If roads stay beside their true place, raise the <b>search distance</b>; if they jump "
            "to a hedge or a parallel road, lower it. To keep the ends on a map sheet's edge, hold "
            "them with the sheet's outline."
        )

    def initAlgorithm(self, config: dict[str, Any] | None = None) -> None:
        """Declare parameters and outputs."""
        self.add_lines(INPUT, tr("Roads to refine"))
        self.add_raster(IMAGE, tr("Image"))
        self.add_metres(SEARCH_DISTANCE, tr("Search distance"), 20, least=0.5, most=1000)
        add_road_width(self)
        add_snake_options(self)
        self.add_sink(OUTPUT, tr("Refined roads"))
        self.add_sink(CHANGES, tr("Changes"), optional=True, by_default=False)

    def execute(self, run: Run) -> dict[str, Any]:
        """Read, fit, write."""
        progress = run.progress
        layer = read_roads(run, run.source(INPUT), [], progress.part(0, 0.03))
        network, held = with_held_nodes(run, layer)
        backdrop = open_backdrop(run, [run.raster(IMAGE)], layer, progress)
        settings = FitSettings(run.number(SEARCH_DISTANCE), run.number(SMOOTHNESS), held=held)
        fit = backdrop.fit(network, settings, progress.part(0.03, 0.95))
        changes = Changes.of(fit.refined, fit.findings)
        report_changes(run, layer, changes)
        results = write_roads(run, OUTPUT, layer, fit.refined, progress.part(0.95, 0.98))
        return results | write_changes(run, CHANGES, layer, changes, progress.part(0.98, 1))
