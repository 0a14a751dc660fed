# Which XBRL tags supply each item of the accounts. Add your own under `sec.tags` in the config.
#
# An item is taken period by period from a single filing: from the first line that the filing
# allows, or with `largest: true` from the line with the largest value. In a line, a tag in
# brackets is added if it is there. Tags are us-gaap's unless they name another taxonomy.
# With `positive: true`, a negative value is an error and is left out.

sales:
  largest: true  # any one of these may hold only a part
  positive: true
  tags:
    - Revenues
    - RevenueFromContractWithCustomerExcludingAssessedTax
    - SalesRevenueNet
    - RevenueFromContractWithCustomerIncludingAssessedTax
    - "[SalesRevenueGoodsNet] + [SalesRevenueServicesNet]"
    - RevenuesExcludingInterestAndDividends
    - OilAndGasRevenue
    - RegulatedAndUnregulatedOperatingRevenue
    - RealEstateRevenueNet
    - HealthCareOrganizationRevenue
cost_of_goods:
  positive: true
  tags:
    - CostOfRevenue
    - CostOfGoodsAndServicesSold
    - "[CostOfGoodsSold] + [CostOfServices]"
    - CostOfGoodsAndServiceExcludingDepreciationDepletionAndAmortization
gross_profit:  # where it is missing: sales - cost_of_goods
  tags:
    - GrossProfit
# operating_income = operating_profit + depreciation, where operating_profit, if missing, is
# pretax_income + interest.
operating_profit:
  tags:
    - OperatingIncomeLoss
pretax_income:
  tags:
    - IncomeLossFromContinuingOperationsBeforeIncomeTaxesExtraordinaryItemsNoncontrollingInterest
    - IncomeLossFromContinuingOperationsBeforeIncomeTaxesMinorityInterestAndIncomeLossFromEquityMethodInvestments
interest:
  positive: true
  tags:
    - InterestExpense
    - InterestExpenseNonoperating
depreciation:  # with amortisation, which some of these leave out
  largest: true
  positive: true
  tags:
    - DepreciationDepletionAndAmortization
    - DepreciationAndAmortization
    - DepreciationAmortizationAndAccretionNet
    - Depreciation + [AmortizationOfIntangibleAssets]
investment:
  positive: true
  tags:
    - PaymentsToAcquirePropertyPlantAndEquipment
    - PaymentsToAcquireProductiveAssets
    - PaymentsToAcquireOilAndGasPropertyAndEquipment
    - PaymentsForCapitalImprovements
    - PaymentsToAcquireOtherPropertyPlantAndEquipment
    - PaymentsForProceedsFromProductiveAssets
net_income:
  tags:
    - NetIncomeLoss
    - ProfitLoss
dividends:
  positive: true
  tags:
    - PaymentsOfDividendsCommonStock
    - PaymentsOfDividends
labor_cost:  # too rare to serve as wage_bill unless you map it
  positive: true
  tags:
    - LaborAndRelatedExpense

net_capital:
  positive: true
  tags:
    - PropertyPlantAndEquipmentNet
    - PropertyPlantAndEquipmentAndFinanceLeaseRightOfUseAssetAfterAccumulatedDepreciationAndAmortization
gross_capital:
  positive: true
  tags:
    - PropertyPlantAndEquipmentGross
    - PropertyPlantAndEquipmentAndFinanceLeaseRightOfUseAssetBeforeAccumulatedDepreciationAndAmortization
    - PropertyPlantAndEquipmentNet + AccumulatedDepreciationDepletionAndAmortizationPropertyPlantAndEquipment
accumulated_depreciation:
  positive: true
  tags:
    - AccumulatedDepreciationDepletionAndAmortizationPropertyPlantAndEquipment
    - PropertyPlantAndEquipmentAndFinanceLeaseRightOfUseAssetAccumulatedDepreciationAndAmortization
    - PropertyPlantAndEquipmentGross - PropertyPlantAndEquipmentNet
assets:
  positive: true
  tags:
    - Assets
liabilities:
  tags:
    - Liabilities
    - Assets - StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest
    - Assets - StockholdersEquity - [MinorityInterest]

# debt = long_debt + short_debt, where short_debt, if missing, is current_part + borrowings.
# Without long_debt, debt = long_and_current_debt + borrowings, which, if missing, are
# short_debt - current_part.
long_debt:
  positive: true
  tags:
    - LongTermDebtNoncurrent
    - LongTermDebtAndCapitalLeaseObligations
short_debt:
  positive: true
  tags:
    - DebtCurrent
current_part:  # of long-term debt; the second includes the first, so they are not added
  positive: true
  tags:
    - LongTermDebtCurrent
    - LongTermDebtAndCapitalLeaseObligationsCurrent
borrowings:
  positive: true
  tags:
    - ShortTermBorrowings
    - CommercialPaper
long_and_current_debt:
  positive: true
  tags:
    - LongTermDebt

market_value:  # rough: of the shares that insiders do not hold, at the end of the second quarter
  positive: true
  tags:
    - dei:EntityPublicFloat
