"""Each notebook runs in a folder of its own, and what its text claims is checked in its own kernel."""

import shutil

import nbformat
import pytest
from nbclient import NotebookClient

from tests.support import ROOT

CLAIMS = {
    # The synthetic cladding is at 45 °C, and radiates 0.6 σ (318.15⁴ − 295.15⁴) = 90.4 W/m².
    "1_decoding_and_emissivity": """
assert corrected_c == approx(45, abs=0.2)
assert as_stored_c < 38
assert list(fluxes.radiation_w_m2) == approx([90.4] * 4, rel=0.05)
assert fluxes.convection_w_m2[0.5] > 1.8 * fluxes.convection_w_m2[0.95]
assert unsolved_share > 0.5
""",
    # The side wall's gap is drawn down to row 44 at least. The colder air widens the bare line's drive from 70 to 80 K.
    "2_inspection": """
assert result.complete and len(actions) > 0
assert (picture.bridges[15:40, 20:300] > 0).mean() > 0.5
assert tp.Result.load(folder / "report/results.json") == result
assert line.verdict == "saving"
assert line.before_w / line.old.surface_loss_w == approx(80 / 70, rel=0.03)
""",
    # Recomputed apart from this code, from the paper's Table 1.
    "3_op140": """
assert list(variants.loss_kw) == approx([978, 780, 583, 1044, 1005, 661], rel=0.005)
assert list(variants.share_percent) == approx([20.1, 20.1, 20.2, 20.1, 19.2, 29.7], abs=0.2)
assert list(variants.excess_percent) == approx([5.9, 6.0, 6.0, 6.0, 5.7, 17.1], abs=0.2)
assert list(percent["share of the loss"]) == approx([35.9, 18.7, 25.7, 19.2, 31.7, 24.8], abs=0.2)
assert list(percent["excess"]) == approx([21.5, 2.0, 1.2, 4.1, 7.4, 8.4], abs=0.2)
""",
}


@pytest.mark.filterwarnings("ignore:Proactor event loop")  # ZeroMQ's remark on Windows
@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_notebook_runs_and_its_claims_hold(path, tmp_path):
    notebook = nbformat.read(path, as_version=4)
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells), (
        "clear the outputs"
    )
    shutil.copytree(ROOT / "configs", tmp_path / "configs")
    (tmp_path / "notebooks").mkdir()
    notebook.cells.append(nbformat.v4.new_code_cell("from pytest import approx\n" + CLAIMS[path.stem]))
    NotebookClient(notebook, timeout=300).execute(cwd=tmp_path / "notebooks")
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert [
        output.text for output in outputs if output.get("name") == "stderr" and "Warning" in output.text
    ] == []
    assert {"text/html", "image/png"} <= {kind for output in outputs for kind in output.get("data", ())}
