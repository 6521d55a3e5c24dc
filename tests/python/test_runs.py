"""run, load, from_pythtb, and living inside a Python process."""

import multiprocessing
import os
import signal
import subprocess
import sys
import threading

import floqtop
import numpy as np
import pytest
import pythtb

SWEEP = {
    "model": {"builtin": "five-step"},
    "sweep": {"J": np.pi * np.array([0.5, 1.5, 2.5]), "delta": [1.5]},
    "compute": ["chern", "winding"],
}


def test_a_run_gives_values_arrays_and_plots_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = floqtop.run(floqtop.CONFIGS / "floquet-qsh.yaml", parameters={"L": np.int64(8)})
    index = run["pfaffian_bott"]
    assert (index.status, index.value, index.reason, index.gap > 0.1) == ("ok", 1, None, True)
    assert np.allclose(np.linalg.eigvalsh(run["floquet_hamiltonian"].value), run["spectrum"].value)
    assert run["spectrum"]._repr_svg_().startswith("<svg")
    assert "class AII" in repr(run)
    bands = floqtop.run(
        {"model": {"builtin": "qwz"}, "compute": {"bands": {"k": np.zeros((3, 2))}}}
    )["bands"]
    assert (bands.value.tolist(), bands.k.shape) == ([[-1, 1]] * 3, (3, 2))
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    "configuration", [SWEEP, floqtop.CONFIGS / "haldane-chern.yaml"], ids=["study", "single"]
)
def test_load_gives_what_run_gave(tmp_path, configuration):
    run = floqtop.run(configuration, output=tmp_path)
    loaded = floqtop.load(tmp_path)
    assert list(loaded) == list(run)
    for name in run:
        assert np.array_equal(loaded[name].value, run[name].value)
        assert loaded[name].plots == run[name].plots


def test_a_sweep_gives_arrays_in_its_own_shape():
    run = floqtop.run(SWEEP)
    assert run["chern"].value.tolist() == [[0], [1], [0]]
    assert run["winding"].value[:, 0].tolist() == [[0, 0], [0, 1], [1, 1]]
    assert run["winding"].undefined.sum() == 0
    assert run.samples["chern"].tolist() == [0, 1, 0]


def test_faults_warnings_and_undefined_values(program):
    name = program.folder / program.write("parameters: {omgea: 1}\nmodel: {builtin: driven-bhz}")
    with pytest.raises(ValueError, match="did you mean 'omega'") as caught:
        floqtop.run(name)
    assert program("run", name, status=2).stderr == f"error: {caught.value}\n"
    with pytest.raises(ValueError, match="no summary.json"):
        floqtop.load(program.folder)
    with pytest.warns(UserWarning, match="'W' is unused"):
        result = floqtop.run(
            {"parameters": {"W": 1, "m": 0}, "model": {"builtin": "qwz"}, "compute": ["chern"]}
        )["chern"]
    assert (result.status, result.value) == ("undefined", None)
    assert "closes" in result.reason


@pytest.mark.parametrize("spins", [1, 2])
def test_pythtb_models_keep_their_bands(spins):
    rng = np.random.default_rng(spins)
    bulk = pythtb.tb_model(
        2, 3, np.eye(3) + 0.2 * rng.random((3, 3)), rng.random((3, 3)), per=[2, 0], nspin=spins
    )
    bulk.set_onsite(list(rng.normal(size=(3, 4) if spins == 2 else 3)))
    for a, b, cell in [
        (0, 1, [0, 0, 0]),
        (1, 0, [0, 0, 0]),
        (2, 2, [1, 0, -1]),
        (2, 0, [-2, 0, 0]),
        (1, 2, [0, 0, 1]),
    ]:
        value = rng.normal(size=(spins, spins, 2)) @ [1, 1j]
        bulk.set_hop(value if spins == 2 else value[0, 0], a, b, cell, allow_conjugate_pair=True)
    for model, k in [(bulk, rng.random((4, 2))), (bulk.cut_piece(3, 0), rng.random((4, 1)))]:
        run = floqtop.run(floqtop.from_pythtb(model) | {"compute": {"bands": {"k": k}}})
        assert np.allclose(run["bands"].value, model.solve_all(k).T, atol=1e-13, rtol=0)


@pytest.mark.parametrize("samples", [1, 1000])
def test_long_calls_release_the_gil_and_stop_on_ctrl_c(samples):
    # The timer can only fire while the GIL is free, and the job would take minutes.
    timer = threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT])
    job = {
        "model": {"builtin": "driven-bhz"},
        "geometry": {"cells": [32 if samples == 1 else 8] * 2, "boundary": "periodic"},
        "disorder": {"strength": 1, "samples": samples},
        "compute": ["pfaffian_bott"],
    }
    signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    with pytest.raises(KeyboardInterrupt) as caught:
        floqtop.run(job)
    assert caught.traceback[-1].name == "run"
    assert floqtop.log_unitary([[1j]]) == pytest.approx(np.pi / 2)


@pytest.mark.parametrize("imports", ["floqtop, scipy.linalg", "scipy.linalg, floqtop"])
def test_either_import_order_beside_scipys_blas(root, imports):
    script = (
        f"import {imports}, numpy as np; "
        "u = scipy.linalg.qr(np.random.default_rng(0).normal(size=(300, 300)))[0]; "
        "assert abs(scipy.linalg.expm(1j * floqtop.log_unitary(u)) - u).max() < 1e-12"
    )
    subprocess.run(
        [sys.executable, "-c", script],
        env=os.environ | {"PYTHONPATH": str(root / "build" / "python")},
        check=True,
    )


def test_a_forked_child_can_compute():
    u = np.roll(np.eye(300), 1, axis=0)
    k = floqtop.log_unitary(u)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert np.allclose(pool.apply_async(floqtop.log_unitary, [u]).get(timeout=120), k)
