from testing.miso.checks import credit, tests, waivers

CHECKS = [*tests.CHECKS, *waivers.CHECKS, *credit.CHECKS]
