from registrations.miso.checks import assets, capability, registrant, timing

CHECKS = [*timing.CHECKS, *registrant.CHECKS, *capability.CHECKS, *assets.CHECKS]
