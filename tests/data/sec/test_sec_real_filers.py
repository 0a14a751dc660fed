"""The same traps in real filings, and a check against data that the SEC compiles separately."""

import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.xdist_group("sec_sample")
APPLE, BLACKROCK, OLD_BLACKROCK, ONTO, TESLA = "320193", "2012383", "1364742", "704532", "1318605"


@pytest.mark.parametrize(
    ("firm", "year", "column", "millions"),
    [
        pytest.param(APPLE, 2009, "sales", 36_537, id="three values of fy, and an amendment"),
        pytest.param(APPLE, 2023, "net_capital", 43_715, id="frame CY2023Q3I"),
        pytest.param("104169", 2023, "assets", 252_399, id="Walmart's year to January"),
        pytest.param(APPLE, 2015, "sales", 233_715, id="old sales tag"),
        pytest.param(APPLE, 2019, "sales", 260_174, id="new sales tag"),
        pytest.param(BLACKROCK, 2024, "sales", 20_407, id="Revenues holds a part"),
        pytest.param(APPLE, 2015, "depreciation", 11_257, id="several depreciations"),
        pytest.param("1045810", 2016, "investment", np.nan, id="Nvidia's gap"),
        pytest.param(TESLA, 2016, "long_and_current_debt", 5_892.016, id="scale"),
        pytest.param("59478", 2008, "depreciation", 1_122.6, id="Lilly's first sign is wrong"),
        pytest.param(ONTO, 2021, "operating_income", 156.407 + 65.801, id="last sign is wrong"),
        pytest.param(ONTO, 2017, "sales", 258.621, id="merger"),
        pytest.param(ONTO, 2010, "sales", 188.065, id="year to 1 January"),
        pytest.param(ONTO, 2022, "market_value", np.nan, id="float in the wrong unit"),
        pytest.param("945436", 2012, "sales", 2_529.9, id="SunEdison, since delisted"),
    ],
)
def test_a_year_has_the_value_that_was_filed(real, firm, year, column, millions):
    value = real.items.set_index(["firm", "year"]).loc[(firm, year), column]
    assert value == pytest.approx(millions, nan_ok=True)


def test_the_latest_figures_have_the_amendment_and_no_proxy_statement(real_latest):
    assert real_latest.annual.loc[(APPLE, 2009), "sales"] == 42_905
    assert real_latest.counted("not from a 10-K") > 1000


def test_apples_quarters_are_differenced_and_fall_one_in_each_calendar_quarter(real):
    year = real.quarterly.loc[APPLE].query("fiscal_year == 2023")
    assert year.index.tolist() == ["2022Q4", "2023Q1", "2023Q2", "2023Q3"]
    assert year["investment"].cumsum().tolist() == [3_787, 6_703, 8_796, 10_959]
    assert year["sales"].iloc[-1] == 89_498


def test_foreign_filers_are_left_out_and_counted(real):
    firms = set(real.annual.index.get_level_values("firm"))
    assert len(firms) == 50 and not firms & {"937966", "1577552", "2115436"}
    assert (real.counted("IFRS"), real.counted("no fact in")) == (13, 5)


def test_firms_with_several_classes_of_shares_have_a_market_value(real):
    assert real.annual.loc[[("1652044", 2022), ("1326801", 2022)], "market_value"].min() > 300_000


def test_blackrocks_two_ciks_overlap_and_disneys_record_starts_late(real):
    sales = real.annual["sales"]
    assert sales[BLACKROCK, 2023] == sales[OLD_BLACKROCK, 2023]
    assert real.counted("Kept, same figures") == 2
    assert sales["1744489"].index.min() == 2017


def test_industry_and_country_come_from_the_submissions(real):
    assert real.annual.loc[(APPLE, 2020), ["sic", "country"]].tolist() == [3571, "USA"]


def test_four_quarters_of_sales_add_up_to_their_year(real):
    summed = real.quarterly.groupby(["firm", "fiscal_year"])["sales"].sum(min_count=4).dropna()
    gaps = (summed / real.annual["sales"].reindex(summed.index) - 1).abs().dropna()
    assert len(gaps) > 600 and (gaps < 0.01).mean() > 0.95  # the rest were restated in the year


DATA_SETS = {
    "sales": ("Revenues SalesRevenueNet SalesRevenueGoodsNet", 4),
    "investment": (
        "PaymentsToAcquirePropertyPlantAndEquipment PaymentsToAcquireProductiveAssets",
        4,
    ),
    "depreciation": (
        "DepreciationDepletionAndAmortization DepreciationAndAmortization Depreciation",
        4,
    ),
    "operating_profit": ("OperatingIncomeLoss", 4),
    "net_income": ("NetIncomeLoss", 4),
    "dividends": ("PaymentsOfDividendsCommonStock PaymentsOfDividends", 4),
    "long_debt": ("LongTermDebtNoncurrent LongTermDebtAndCapitalLeaseObligations", 0),
    "net_capital": ("PropertyPlantAndEquipmentNet", 0),
    "gross_capital": ("PropertyPlantAndEquipmentGross", 0),
    "assets": ("Assets", 0),
    "liabilities": ("Liabilities", 0),
}


def test_agreement_with_the_financial_statement_data_sets(real, sample_path, request):
    """Each 10-K of early 2010, for its own year, against the table in docs/sec.md."""
    filings = pd.read_parquet(sample_path.with_name("2010q1_sub.parquet")).query("form == '10-K'")
    numbers = pd.read_parquet(sample_path.with_name("2010q1_num.parquet"))
    numbers = numbers[numbers["segments"].isna() & numbers["coreg"].isna()].query("uom == 'USD'")
    numbers = numbers.merge(filings, left_on=["adsh", "ddate"], right_on=["adsh", "period"])
    numbers["firm"], numbers["date"] = (
        numbers["cik"].astype(str),
        pd.to_datetime(numbers["ddate"].astype(str)),
    )
    ours = real.items.set_index(["firm", "date"])
    manual = (request.config.rootpath / "docs" / "sec.md").read_text(encoding="utf-8")
    for item, (tags, quarters) in DATA_SETS.items():
        chosen = numbers[numbers["tag"].isin(tags.split()) & (numbers["qtrs"] == quarters)]
        theirs = chosen.groupby(["firm", "date"])["value"].max().dropna() / 1e6
        theirs = theirs[theirs.index.isin(ours.index)]
        agree = np.isclose(ours.loc[theirs.index, item], theirs, rtol=1e-6)
        assert f"| `{item}` | {len(theirs)} | {agree.sum()} |" in manual
