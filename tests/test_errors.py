import sys

from thermo_pipeline import errors


def test_the_install_line_suits_the_installation(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(sys, "executable", "C:/My tools/python.exe")
    monkeypatch.setattr(errors, "find_spec", lambda name: True)
    assert errors.install_command("a") == '"C:/My tools/python.exe" -m pip install a'
    monkeypatch.setattr(errors, "find_spec", lambda name: None)
    assert errors.install_command("a") == 'uv pip install --python "C:/My tools/python.exe" a'
    (tmp_path / "pipx_metadata.json").touch()
    assert errors.install_command("a") == f"pipx inject {tmp_path.name} a"
