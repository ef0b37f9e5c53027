"""A season's figures as a workbook whose formulas run from the readings to the capacity."""
