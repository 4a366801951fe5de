"""roadwright:drape_network"""

from __future__ import annotations

from typing import Any

from ..core.language import tr
from .base import Group, RoadAlgorithm
from .road_outputs import read_roads, write_roads
from .run import Run
from .stages import DEM, add_drape_options, height_stage

INPUT, OUTPUT = "INPUT", "OUTPUT"


class DrapeNetwork(RoadAlgorithm):
    """Gives a network heights."""

    ID, GROUP = "drape_network", Group.UPDATE

    def displayName(self) -> str:
        """The name in the toolbox."""
        return tr("Drape a network on terrain")

    def shortHelpString(self) -> str:
        """The help beside the dialog."""
        return tr(
            "Gives every vertex a height from a terrain model in any coordinate system, and adds "
            "the vertices needed to follow the ground. Roads that meet share one height there.\n"
            "If the profiles are bumpy, as they are on a model that includes trees, <b>smooth the "
            "heights</b> over a few of its pixels. Short voids are bridged; roads off the model "
            "are named in the log."
        )

    def initAlgorithm(self, config: dict[str, Any] | None = None) -> None:
        """Declare parameters and outputs."""
        self.add_lines(INPUT, tr("Roads"))
        self.add_raster(DEM, tr("Terrain model"))
        add_drape_options(self, advanced=False)
        self.add_sink(OUTPUT, tr("Draped roads"))

    def execute(self, run: Run) -> dict[str, Any]:
        """Read, drape, write."""
        layer = read_roads(run, run.source(INPUT), [], run.progress.part(0, 0.2))
        network = height_stage(run, layer, layer.network, run.progress.part(0.2, 0.8))
        return write_roads(run, OUTPUT, layer, network, run.progress.part(0.8, 1))
