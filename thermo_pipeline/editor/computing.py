"""The page's requests that run the pipeline. They are loaded with the first of them, so that pictures come sooner."""

from flask import abort
from pydantic import BaseModel

from thermo_pipeline.config.section import Section
from thermo_pipeline.editor import assessing, feedback
from thermo_pipeline.editor.exchange import Json, problem_rows, sent, stop_if_abandoned
from thermo_pipeline.editor.pictures import glance
from thermo_pipeline.editor.remembering import Remembering
from thermo_pipeline.editor.workspace import Workspace
from thermo_pipeline.errors import ConfigError
from thermo_pipeline.files import printable, write_files
from thermo_pipeline.report import outputs
from thermo_pipeline.results.records import Record


class Computing:
    """Each method answers the request of its name. `built` holds the files of the last report."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._executor = Remembering(stop_if_abandoned)
        self.built: dict[str, bytes] = {}
        _build_models(Section, Record)

    def preview(self) -> Json:
        """One image as a zone sees it."""
        data = _one_zone() if sent("data", dict | None) else None
        return feedback.image_preview(self._workspace, sent("image", str), data)

    def maps(self) -> Json:
        """The maps of one stitched zone."""
        return {"maps": feedback.stitched_maps(self._workspace, _one_zone(), self._executor)}

    def edges(self) -> Json:
        """The two sides of a pipe or a vessel, from its mask."""
        return {"edges": feedback.proposed_edges(self._workspace, _one_zone(), sent("upright", bool))}

    def exclusion(self) -> Json:
        """The outline of the thing at the first point. The other points are on sound surface."""
        try:
            point, *sound = ((float(x), float(y)) for x, y in sent("points", list))
        except (TypeError, ValueError):
            abort(400, "The request lacks `points`.")
        return {"polygons": feedback.proposed_exclusion(self._workspace, _one_zone(), point, sound)}

    def zone(self) -> Json:
        """One zone's figures. `hurried` omits the search for bridges, which is slow and moves no watts."""
        detect = not sent("hurried", bool | None)
        return feedback.zone_figures(self._workspace, _one_zone(), self._executor, stop_if_abandoned, detect)

    def check(self) -> Json:
        """What is wrong or doubtful among the typed values."""
        return assessing.check(self._workspace.checked(sent("data", dict)), self._workspace.document)

    def review(self) -> Json:
        """The findings and actions of all finished zones; or the problems that stop them."""
        try:
            return assessing.overview(
                *assessing.assess(self._workspace, sent("data", dict), self._executor, stop_if_abandoned)
            )
        except ConfigError as error:
            return {"problems": problem_rows(error.problems)}

    def build(self) -> Json:
        """Run what is finished of the saved file, and write the report in a folder beside it."""
        workspace, version = self._workspace, sent("version", str)
        wanted = sent("formats", str | None) or "json,csv,html"
        formats = list(outputs.FILES) if wanted == "all" else outputs.parse_formats(wanted)
        data = workspace.saved_data(version)
        result, unfinished = assessing.assess(workspace, data, self._executor, stop_if_abandoned, version)
        unplaced = map(str, sent("unplaced", list | None) or ())
        faults = {
            name: fault for name in unplaced if (fault := glance(workspace.image_path(name), name).fault)
        }
        result = assessing.with_shortfall(result, unfinished, faults)
        notices: list[str] = []
        files = outputs.render(result, formats, notices.append)
        folder = workspace.path.with_name(f"{workspace.path.stem}-report")
        write_files(folder, files)
        self.built = files
        return {
            "folder": printable(str(folder)),
            "complete": result.complete,
            "files": list(files),
            "notices": notices,
        }


def _one_zone() -> Json:
    data: Json = sent("data", dict)
    match data.get("zones"):
        case [dict()]:
            return data
    abort(400, "The request must hold one zone.")


def _build_models(*models: type[BaseModel]) -> None:
    """Models are built on first use, which is not safe when two threads are first at once."""
    for model in models:
        model.model_rebuild()
        _build_models(*model.__subclasses__())
