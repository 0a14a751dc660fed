"""The config and its schema against the classes that state the same defaults and bounds."""

import json
from dataclasses import asdict

import pytest
import yaml
from builds import ROOT

from firmvol.errors import InputError
from firmvol.models import gsz

CONFIG = yaml.safe_load((ROOT / "config/config.yaml").read_text())["gsz_model"]
SCHEMA = yaml.safe_load((ROOT / "workflow/schemas/gsz_model.yaml").read_text())["properties"]
CLASSES = {"parameters": gsz.Parameters, "grid": gsz.Grid}


@pytest.mark.parametrize("section", CLASSES)
def test_the_config_states_the_defaults_of_the_classes(section):
    defaults = json.loads(json.dumps(asdict(CLASSES[section]())))
    defaults.pop("frictions", None)
    assert CONFIG[section] == defaults


@pytest.mark.parametrize("section", CLASSES)
def test_the_classes_have_the_bounds_of_the_schema(section):
    outside = {"minimum": -1, "maximum": 1, "exclusiveMinimum": 0, "exclusiveMaximum": 0}
    for name, rule in SCHEMA[section]["properties"].items():
        # Only Krusell and Smith's method needs shocks that move, and it says so itself.
        if name.startswith("omega"):
            continue
        for kind in outside.keys() & rule.keys():
            step = outside[kind] * (1 if rule["type"] == "integer" else 1e-9)
            with pytest.raises(InputError, match=name):
                CLASSES[section](**{name: rule[kind] + step})
            if step:
                also = {"phi": 0} if name == "eta" else {}
                CLASSES[section](**{name: rule[kind]}, **also)
