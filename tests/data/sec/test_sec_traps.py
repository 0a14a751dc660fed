"""Each way in which the SEC's facts mislead, on a small filer that shows nothing else."""

import numpy as np
import pandas as pd
import pytest
from filers import company, fact

LATEST = {"figures": "latest"}
CAPEX = "PaymentsToAcquirePropertyPlantAndEquipment"
CONTRACTS = "RevenueFromContractWithCustomerExcludingAssessedTax"
ENDS = ["2020-03-31", "2020-06-30", "2020-09-30", "2020-12-31"]
QUARTERS = [
    f"{a}/{b}" for a, b in zip(["2020-01-01", "2020-04-01", "2020-07-01"], ENDS, strict=False)
]


def to_date(tag, amounts, ends=ENDS, start="2020-01-01"):
    return [fact(tag, f"{start}/{end}", amount) for end, amount in zip(ends, amounts, strict=True)]


def years(read, column="sales", firm="1"):
    return read.annual.loc[firm, column].to_dict()


def quarters(read, column="sales"):
    return read.quarterly.loc["1", column].to_dict()


def test_the_year_comes_from_the_dates_and_not_from_fy(read_facts):
    read = read_facts(*(fact("Revenues", y, y - 2000, "2021-02-01", fy=2020) for y in (2018, 2019)))
    assert years(read) == {2018: 18, 2019: 19}


@pytest.mark.parametrize("form", ["10-K", "10-K/A"], ids=["restatement", "amendment"])
def test_first_or_latest_figures_is_a_setting(read_facts, form):
    facts = [fact("Revenues", 2019, 120, "2021-02-01", form), fact("Revenues", 2019, 100)]
    first = read_facts(*facts)
    assert years(first) == {2019: 100}
    assert years(read_facts(*facts, sec=LATEST)) == {2019: 120}
    assert (first.counted("another filing"), first.counted("Restated")) == (1, 1)


def test_other_forms_do_not_count_even_with_a_frame(read_facts):
    proxy = fact("Revenues", 2019, 7, "2020-04-01", "DEF 14A", frame="CY2019", fy=None, fp=None)
    read = read_facts(
        fact("Revenues", 2019, 100), proxy, fact("Revenues", 2018, 9, form="8-K"), sec=LATEST
    )
    assert years(read) == {2019: 100}
    assert read.counted("not from a 10-K") == 2


def test_year_to_date_flows_are_differenced_and_a_negative_outlay_is_missing(read_facts):
    read = read_facts(*to_date(CAPEX, [10, 25, 24, 40]), *to_date("NetIncomeLoss", [5, 2, 3, 4]))
    assert list(quarters(read, "investment").values()) == pytest.approx(
        [10, 15, np.nan, 16], nan_ok=True
    )
    assert list(quarters(read, "net_income").values()) == [5, -3, 1, 1]
    assert read.counted("negative by subtraction", "quarterly") == 1
    assert read.counted("found by subtraction", "quarterly") == 5


@pytest.mark.parametrize("nine_months", [[], [fact("Revenues", "2020-01-01/2020-09-30", 60)]])
def test_the_fourth_quarter_is_the_year_less_nine_months_or_three_quarters(read_facts, nine_months):
    tagged = [fact("Revenues", period, 10 * n) for n, period in enumerate(QUARTERS, start=1)]
    read = read_facts(*tagged, *nine_months, fact("Revenues", 2020, 105))
    assert quarters(read) == {"2020Q1": 10, "2020Q2": 20, "2020Q3": 30, "2020Q4": 45}


@pytest.mark.parametrize(("narrow_to_date", "second"), [(8, 12), (22, 4)])
def test_three_months_under_a_narrower_tag_give_way_to_the_year_to_date(
    read_facts, narrow_to_date, second
):
    whole = to_date("DepreciationDepletionAndAmortization", [10, 22, 33, 44])
    narrow = [fact("Depreciation", QUARTERS[1], 4)]
    narrow += [fact("Depreciation", "2020-01-01/2020-06-30", narrow_to_date)]
    read = read_facts(*whole, *narrow, *to_date("OperatingIncomeLoss", [0] * 4))
    assert quarters(read, "operating_income")["2020Q2"] == second


def test_what_only_the_10_k_tags_does_not_fall_into_the_fourth_quarter(read_facts):
    yearly = fact("AmortizationOfIntangibleAssets", 2020, 800)
    no_profit = to_date("OperatingIncomeLoss", [0] * 4)
    read = read_facts(*to_date("Depreciation", [10, 20, 30, 41]), yearly, *no_profit)
    assert list(quarters(read, "operating_income").values()) == [10, 10, 10, 11]
    assert years(read, "depreciation") == {2020: 841}
    assert read.counted("narrower tags", "quarterly") == 1


def test_a_fourth_quarter_tagged_a_year_later_is_not_the_first_reported(read_facts):
    restated = fact("Revenues", "2020-10-01/2020-12-31", 33, "2022-02-14", "10-K")
    facts = [*to_date("Revenues", [10, 30, 60, 100]), restated]
    assert quarters(read_facts(*facts))["2020Q4"] == 40
    assert quarters(read_facts(*facts, sec=LATEST))["2020Q4"] == 33


def test_years_of_52_and_53_weeks_close_at_the_nearest_months_end(read_facts):
    ends = ["2010-04-03", "2010-07-03", "2010-10-02", "2011-01-01"]
    read = read_facts(*to_date("Revenues", [1, 3, 6, 10], ends, "2009-12-27"))
    assert quarters(read) == {"2010Q1": 1, "2010Q2": 2, "2010Q3": 3, "2010Q4": 4}
    assert years(read, "date") == {2010: pd.Timestamp("2010-12-31")}
    assert read.counted("nearest month") == 1


def test_quarters_of_12_and_16_weeks_are_four_quarters(read_facts):
    ends = ["2022-11-20", "2023-02-12", "2023-05-07", "2023-09-03"]
    read = read_facts(*to_date("Revenues", [12, 24, 36, 53], ends, "2022-08-29"))
    assert quarters(read) == {"2022Q4": 12, "2023Q1": 12, "2023Q2": 12, "2023Q3": 17}
    assert list(quarters(read, "fiscal_quarter").values()) == [1, 2, 3, 4]
    assert set(quarters(read, "fiscal_year").values()) == {2023}


def test_stocks_are_joined_on_the_closing_day_and_not_on_the_frame(read_facts):
    read = read_facts(
        fact("Revenues", "2023-02-01/2024-01-31", 100, frame="CY2023"),
        fact("Assets", "2024-01-31", 70, frame="CY2023Q4I"),
        fact("Assets", "2023-10-31", 60, form="10-Q", frame="CY2023Q3I"),
    )
    assert years(read, "assets") == {2023: 70}
    assert read.counted("no flow for a year") == 1


def test_the_tag_is_chosen_period_by_period(read_facts):
    tags = {2016: "SalesRevenueNet", 2017: "Revenues", 2018: CONTRACTS}
    read = read_facts(*(fact(tag, year, year) for year, tag in tags.items()))
    assert years(read) == {year: year for year in tags}


def test_sales_are_the_largest_tag_of_one_filing(read_facts):
    later = fact("SalesRevenueNet", 2020, 300, "2022-02-14")
    assert years(read_facts(fact("Revenues", 2020, 12), fact(CONTRACTS, 2020, 20), later)) == {
        2020: 20
    }


def test_depreciation_is_the_largest_with_amortisation_and_is_added_back(read_facts):
    read = read_facts(
        fact("DepreciationAndAmortization", 2019, 9),
        fact("DepreciationAmortizationAndAccretionNet", 2019, 11),
        fact("OperatingIncomeLoss", 2019, 50),
        fact("DepreciationAndAmortization", 2020, 9),
        fact("Depreciation", 2020, 8),
        fact("AmortizationOfIntangibleAssets", 2020, 4),
        fact(
            "IncomeLossFromContinuingOperationsBeforeIncomeTaxesExtraordinaryItemsNoncontrollingInterest",
            2020,
            40,
        ),
        fact("InterestExpense", 2020, 3),
    )
    assert years(read, "depreciation") == {2019: 11, 2020: 12}
    assert years(read, "operating_income") == {2019: 61, 2020: 55}


def test_a_gap_is_missing_and_never_zero(read_facts):
    sales = [fact("Revenues", year, 5) for year in (2019, 2020)]
    read = read_facts(*sales, fact(CAPEX, 2019, 1), fact("OperatingIncomeLoss", 2020, 2))
    assert np.isnan(years(read, "investment")[2020])
    assert "operating_income" not in read.annual


@pytest.mark.parametrize("figures", ["first", "latest"])
@pytest.mark.parametrize("reports", [(5.892, 5892), (5892, 5.892), (5892e3, 5892)])
def test_a_wrong_scale_is_repaired_whichever_filing_has_it(read_facts, figures, reports):
    read = read_facts(
        fact("Revenues", 2015, 4000),
        fact("Revenues", 2016, reports[0]),
        fact("Revenues", 2016, reports[1], "2018-02-14"),
        sec={"figures": figures},
    )
    assert years(read)[2016] == 5892
    assert (read.counted("power of 1,000"), read.counted("Restated")) == (1, 0)


@pytest.mark.parametrize(
    ("tag", "reports", "neighbour", "right"),
    [
        pytest.param("GrossProfit", [11, 11, -11], -5, 11, id="most filings"),
        pytest.param("GrossProfit", [-11, 11], -5, -11, id="the neighbours"),
        pytest.param("GrossProfit", [-11, 11], 0, 11, id="the later filing"),
        pytest.param("Revenues", [11, -11, -11], 5, 11, id="cannot be negative"),
    ],
)
def test_a_wrong_sign_is_repaired(read_facts, tag, reports, neighbour, right):
    facts = [fact(tag, QUARTERS[0], n, f"{2021 + year}-02-14") for year, n in enumerate(reports)]
    read = read_facts(*facts, fact(tag, QUARTERS[1], neighbour), sec=LATEST)
    assert quarters(read, "sales" if tag == "Revenues" else "gross_profit")["2020Q1"] == right
    assert read.counted("wrong sign") > 0


def test_a_negative_stock_that_no_filing_corrects_is_left_out(read_facts):
    read = read_facts(fact("Revenues", 2020, 5), fact("Assets", "2020-12-31", -9))
    assert "assets" not in read.annual
    assert read.counted("cannot be negative") == 1


def test_only_dollars_under_us_gaap_count(read_facts):
    others = [
        company(2, fact("ifrs-full:Revenue", 2020, 9, form="20-F")),
        company(3, fact("Revenues", 2020, 9, unit="EUR")),
        company(4, fact("Revenues", 2020, 9, form="20-F")),
    ]
    read = read_facts(
        fact("Revenues", 2020, 70, unit="CNY"), fact("Revenues", 2020, 10), others=others
    )
    assert years(read) == {2020: 10}
    assert set(read.annual.index.get_level_values("firm")) == {"1", "900"}
    assert [read.counted(words) for words in ("IFRS", "no fact in", "not in dollars")] == [1, 2, 2]


def test_market_value_needs_no_count_of_shares_and_an_absurd_one_is_left_out(read_facts):
    facts = [fact("Revenues", year, 5) for year in (2019, 2020)]
    facts += [fact("Assets", f"{year}-12-31", 10) for year in (2019, 2020)]
    facts += [fact("dei:EntityPublicFloat", "2019-06-28", 30, "2020-02-14")]
    facts += [fact("dei:EntityPublicFloat", "2020-06-30", 30_000, "2021-02-14")]
    read = read_facts(*facts)
    assert years(read, "market_value") == pytest.approx({2019: 30, 2020: np.nan}, nan_ok=True)
    assert read.counted("200 times") == 1


def test_an_old_firm_under_a_new_cik_is_counted_and_can_be_dropped(read_facts):
    def accounts(*span):
        return [fact(tag, year, year) for year in span for tag in ("Revenues", "NetIncomeLoss")]

    successor = [company(2, *accounts(2019, 2020))]
    kept = read_facts(*accounts(2018, 2019), others=successor)
    dropped = read_facts(*accounts(2018, 2019), others=successor, sec={"doubles": "drop"})
    assert (list(years(kept, firm="2")), kept.counted("Kept, same figures")) == ([2019, 2020], 1)
    assert (list(years(dropped, firm="2")), dropped.counted("Day: same figures")) == ([2020], 1)


def test_a_merger_leaves_one_row_a_year_and_mixes_no_accounts(read_facts):
    facts = [
        fact("Revenues", "2017-01-01/2017-12-30", 258),
        fact("Assets", "2017-12-30", 309),
        fact("Revenues", 2017, 255, "2020-02-25"),
        fact("Assets", "2017-12-31", 385, "2020-02-25"),
        fact("PropertyPlantAndEquipmentNet", "2017-12-31", 17, "2020-02-25"),
    ]
    first, latest = read_facts(*facts), read_facts(*facts, sec=LATEST)
    assert (years(first), years(first, "assets")) == ({2017: 258}, {2017: 309})
    assert "net_capital" not in first.annual
    assert (years(latest), years(latest, "assets")) == ({2017: 255}, {2017: 385})
    assert first.counted("same month") == 1


def test_a_firm_that_stopped_filing_stays_and_one_that_began_late_gets_no_past(read_facts):
    late = company(2, fact("Revenues", 2011, 1), fact("Revenues", 2012, 2))
    read = read_facts(fact("Revenues", 2009, 3), others=[late])
    assert (years(read), years(read, firm="2")) == ({2009: 3}, {2011: 1, 2012: 2})


def test_twelve_months_in_a_10_q_and_impossible_dates_make_no_year(read_facts):
    read = read_facts(
        fact("Revenues", 2019, 100),
        fact("Revenues", "2019-07-01/2020-06-30", 110, form="10-Q"),
        fact("Revenues", 2109, 1, "2020-02-14"),
        fact("Revenues", 2018, 1, end="2018-02-30"),
        fact("Revenues", 2017, 1, val=None),
    )
    assert years(read) == {2019: 100}
    assert (read.counted("only in a 10-Q"), read.counted("impossible dates")) == (1, 3)


@pytest.mark.parametrize(
    ("stocks", "debt"),
    [
        ({"LongTermDebtNoncurrent": 90, "DebtCurrent": 9, "LongTermDebtCurrent": 5}, 99),
        ({"LongTermDebtNoncurrent": 90, "LongTermDebtCurrent": 5, "CommercialPaper": 2}, 97),
        ({"LongTermDebt": 95, "LongTermDebtCurrent": 5, "ShortTermBorrowings": 2}, 97),
        ({"LongTermDebt": 95, "LongTermDebtCurrent": 5, "DebtCurrent": 7}, 97),
    ],
)
def test_debt_adds_its_parts_once(read_facts, stocks, debt):
    facts = [fact(tag, "2020-12-31", amount) for tag, amount in stocks.items()]
    assert years(read_facts(fact("Revenues", 2020, 1), *facts), "debt") == {2020: debt}


@pytest.mark.parametrize("seed", range(4))
def test_any_fiscal_calendar_in_any_order_gives_back_the_true_quarters(read_facts, seed):
    rng = np.random.default_rng(seed)
    start = pd.Timestamp("2012-01-01") + pd.DateOffset(months=int(rng.integers(12)))
    true, facts = rng.integers(1, 99, (3, 4)), []
    for flows in true:
        ends = [
            start + pd.DateOffset(months=3 * n, days=int(rng.integers(-5, 4))) for n in range(1, 5)
        ]
        facts += to_date(
            "Revenues", flows.cumsum().tolist(), [f"{e:%F}" for e in ends], f"{start:%F}"
        )
        start += pd.DateOffset(years=1)
    read = read_facts(*(facts[n] for n in rng.permutation(len(facts))))
    assert list(quarters(read).values()) == true.ravel().tolist()
    assert list(quarters(read, "fiscal_quarter").values()) == [1, 2, 3, 4] * 3
    assert list(years(read).values()) == true.sum(axis=1).tolist()
