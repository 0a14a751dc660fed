"""Joining variants' plans. The tutorial runs a real sweep."""

import pytest

from firmvol.commands.sweep import Variant, _gather, _variants
from firmvol.errors import InputError
from firmvol.reporting.scorecard import COLUMNS, read_rows, write_scorecard
from firmvol.workflow.variants import Graph

CARD = "results/p/scorecard_s.csv"


def plan(lags):
    def job(rule, inputs, output, **params):
        files = {"input": inputs, "output": {"file": output}, "made": [output]}
        return {"rule": rule, "wildcards": {}, "params": {"tracking": {}, **params}, **files}

    return [
        job("read", {}, "results/data.csv"),
        job("fit", {"data": "results/data.csv"}, "results/fit.csv", lags=lags),
        job("score", {"fits": ["results/fit.csv"]}, CARD),
    ]


def test_variants_share_what_they_can_and_a_new_value_adds_only_its_own_jobs():
    graph = Graph()
    two, four = graph.add(plan(2)), graph.add(plan(4))
    assert [name for name in two if two[name] == four[name]] == ["results/data.csv"]
    assert len(graph.jobs) == 5
    assert Graph().add(plan(4)) == four


def test_the_grid_is_every_combination_and_a_list_is_one_value():
    grid = _variants(["a.b=1,2", "c=[1,2],x"])
    assert [variant.settings for variant in grid][1:3] == [("a.b=1", "c=x"), ("a.b=2", "c=[1,2]")]
    with pytest.raises(InputError, match="KEY=V1,V2"):
        _variants(["a.b"])


def test_a_variant_whose_job_failed_is_recorded_with_its_reason(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    graph = Graph()
    good, bad = (Variant({"lags": str(n)}, files=graph.add(plan(n))) for n in (2, 4))
    row = {"id": "p.x", "claim": "X", "published": "1", "value": "2", "data": "model"}
    for file in good.files.values():
        write_scorecard([dict.fromkeys(COLUMNS, "") | row], file)
    (log := (tmp_path / bad.files["results/fit.csv"]).with_name("job.log")).parent.mkdir()
    log.write_text("12:00 INFO Started\n12:01 ERROR It did not converge.\n")

    assert _gather([good, bad]) == 1
    built, failed = read_rows(["results/sweep.csv"])
    assert list(built) == ["lags", *COLUMNS] and (built["lags"], built["value"]) == ("2", "2")
    assert (failed["lags"], failed["verdict"]) == ("4", "failed")
    assert failed["note"] == "It did not converge."
    assert (tmp_path / "results/sweep/variants/lags=2/fit.csv").is_file()


def test_a_variant_that_could_estimate_nothing_is_not_counted_as_built(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    variant = Variant({"lags": "90"}, files=Graph().add(plan(90)))
    row = {"id": "p.x", "verdict": "needs data", "note": "Too few quarters."}
    for file in variant.files.values():
        write_scorecard([dict.fromkeys(COLUMNS, "") | row], file)
    assert _gather([variant]) == 1
    assert "lags=90: Too few quarters." in capsys.readouterr().err
