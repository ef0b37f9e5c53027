"""Who may read each route, and who may write to it. See `world` for who they are."""

NOBODY = set()
SUBMITTER, OPERATOR, LBA, INVITEE = {"owner"}, {"operator"}, {"lba"}, {"regulator"}
VERIFIERS = {"lba", "lse"}
PARTICIPANT = SUBMITTER | {"viewer"}
PRINCIPALS = PARTICIPANT | OPERATOR
READINGS = PRINCIPALS | VERIFIERS
PARTIES = READINGS | {"regulator"}
# Such a route shows, or takes, only what is the user's own. The walk checks it for leaks.
SIGNED_IN = PARTIES | {"rival"}
PUBLIC = SIGNED_IN | {"nobody"}

WHO_MAY = {}


def state(names, *, read=NOBODY, write=NOBODY):
    WHO_MAY.update(dict.fromkeys(names.split(), (read, write)))


state("calendar-feed healthz password-reset-sent api:schema", read=PUBLIC)
state("invitation password-reset password-reset-confirm sign-in", read=PUBLIC, write=PUBLIC)
state(
    """
    asset-template auction calculators calendar extensions home meters notices organisations
    portfolio registrations test-notices transfers uploads zrcs api:auction-cleared
    api:auction-prices api:calculators api:coincidentpeak-detail api:coincidentpeak-list
    api:cpnode-detail api:cpnode-list api:deadlines api:directory-list api:docs api:holding-list
    api:holiday-detail api:holiday-list api:localbalancingauthority-detail
    api:localbalancingauthority-list api:member-list api:meter-list api:notice-list
    api:notice-settings api:organisation-list api:parametersetting-detail
    api:parametersetting-list api:planningyear-detail api:planningyear-list
    api:planningyear-parameters api:planningyear-timeline api:portfolio api:posteddate-detail
    api:posteddate-list api:programmes api:proposal-list api:review-list api:zone-detail
    api:zone-list
    """,
    read=SIGNED_IN,
)
state("api:extension-list", read=SIGNED_IN, write=OPERATOR)
state(
    """
    account calculator password-change queue token-new api:invitation-list api:me
    api:registration-list api:rework-list api:stale-figures api:test-notice-list api:token-list
    api:transfer-list api:upload-list api:use-list
    """,
    read=SIGNED_IN,
    write=SIGNED_IN,
)
state(
    "registration-new renew-many upload-new",
    read=SIGNED_IN - {"viewer"},
    write=SIGNED_IN - {"viewer"},
)
state(
    """
    assets changes registration registration-history api:answers api:changed-answers
    api:changed-assets api:deficiency-list api:figure-list api:registration-detail
    api:registration-history api:revisions
    """,
    read=PARTIES,
)
state("api:request-list", read=PARTIES, write=OPERATOR)
state("discussion api:comment-list", read=PARTIES, write=PARTIES - {"viewer"})
state("api:asset-import-list api:asset-list api:miso-lse-changes", read=PARTIES, write=SUBMITTER)
state(
    """
    figure meter meter-download meter-estimated meter-gaps meter-suspects meter-versions
    miso-workpaper registration-meter-data api:coverage api:figure-detail api:meter-coverage
    api:meter-detail api:meter-download api:meter-estimated api:meter-gaps api:meter-readings
    api:meter-suspects api:meter-versions api:miso-workpaper
    """,
    read=READINGS,
)
state("figure-replay", read=READINGS, write=READINGS)
state(
    """
    checks document documents enclosure holding miso-credit miso-credit-entry miso-letter
    miso-test miso-test-times miso-uplifts api:checks api:comment-detail api:contests
    api:deficiency-detail api:document-file api:enclosure api:extension-detail api:holding-detail
    api:holding-entries api:miso-credit api:miso-deferral-schedule api:miso-deferred-test-detail
    api:miso-letter api:request-detail api:transfer-detail
    """,
    read=PRINCIPALS,
)
state("api:miso-determinations api:miso-performance", read=PRINCIPALS, write=OPERATOR)
state(
    """
    contests miso-zrcs api:document-detail api:document-list api:miso-deferred-test-list
    api:miso-demonstration api:miso-instruction-list api:miso-terms api:miso-test-list
    api:miso-uplift-list api:test-notice-detail api:use-detail
    """,
    read=PRINCIPALS,
    write=SUBMITTER,
)
state("miso-review api:miso-review-sheet api:miso-verdicts", read=PRINCIPALS | LBA, write=LBA)
state("miso-review-sheet", read=PRINCIPALS | LBA)
state(
    """
    asset-import organisation organisation-history upload upload-file api:asset-import-detail
    api:miso-search-detail api:organisation-history api:upload-detail
    api:upload-file api:upload-history api:upload-meters api:upload-preview
    """,
    read=PARTICIPANT,
)
state(
    """
    api:asset-detail api:member-detail api:miso-instruction-detail api:miso-search-list
    api:miso-test-detail api:miso-uplift-detail
    """,
    read=PARTICIPANT,
    write=SUBMITTER,
)
state("organisation-invitations", read=SUBMITTER)
state(
    """
    asset asset-import-new asset-new asset-remove corrected-copy deficiency-answer document-new
    document-remove document-replace extension-ask member-remove member-role miso-adopt
    miso-capability miso-capacity miso-deferral-notice miso-deferred-test-new miso-finder
    miso-forfeit miso-instruction-new miso-instruction-remove miso-location miso-lse-change
    miso-procedures miso-resource miso-route miso-statements miso-test-choose
    miso-test-notice-cancel miso-test-notice-new miso-test-remove miso-uplift miso-uplift-remove
    organisation-invite renew request-answer transfer-new transition upload-answers upload-matches
    use-new use-withdraw api:invitation-detail
    """,
    read=SUBMITTER,
    write=SUBMITTER,
)
state("miso-review-finish review-respond miso-review-upload", read=LBA, write=LBA)
state("api:review-detail", read=LBA)
state(
    "cleared-template price-template proposals api:proposal-detail api:rework-detail", read=OPERATOR
)
state(
    """
    auction-import deficiency-close extension-new miso-credit-post miso-credit-release
    miso-deferred-test-decide miso-determination miso-performance-new miso-performance-remove
    proposal proposal-hours proposal-parameter proposal-peak request-new reworks stale-figures
    """,
    read=OPERATOR,
    write=OPERATOR,
)
state("invitation-accept api:invitation-accept", write=INVITEE)
state("api:miso-review-finish api:review-respond", write=LBA)
state(
    """
    api:auction-import api:deficiency-close api:miso-credit-post api:miso-credit-release
    api:miso-deferred-test-decide api:miso-performance-detail api:proposal-adequacy-hours
    api:proposal-apply api:proposal-parameter api:proposal-peak api:registration-accredit
    api:registration-reject api:registration-return
    """,
    write=OPERATOR,
)
state("sign-out", write=PUBLIC)
state("history search api:history api:search", read=SIGNED_IN)
state("miso-compare miso-compare-save api:miso-compare", read=SIGNED_IN, write=SIGNED_IN)
state("checklist api:planningyear-checklist", read=OPERATOR, write=OPERATOR)
state("document-folder api:document-folder", read=SUBMITTER, write=SUBMITTER)
state("recovery-codes second-factor-remove second-factor-setup", read=SIGNED_IN, write=SIGNED_IN)
state("organisation-signing-in", read=SUBMITTER, write=SUBMITTER)
state("api:organisation-detail", read=PARTICIPANT, write=SUBMITTER)
# Each needs a password just given, a provider, or the server's own link.
state("first-administrator second-factor single-sign-on single-sign-on-return")
state("api:figure-replay", write=READINGS)
state(
    """
    calendar-feed-new notice-settings notices-read api:calculator api:calendar-feed
    api:me-password api:notice-read api:registration-renewals api:review-bulk
    """,
    write=SIGNED_IN,
)
state(
    """
    invitation-revoke token-revoke upload-confirm upload-discard api:contests-yield
    api:deficiency-answer api:document-replace api:extension-ask api:miso-adopt api:miso-convert
    api:miso-deferral-notice api:miso-forfeit api:registration-amend api:registration-copy
    api:registration-discard api:registration-renew api:registration-revise
    api:registration-submit api:registration-withdraw api:request-answer api:token-detail
    api:upload-answers api:upload-confirm api:upload-discard api:upload-matches
    """,
    write=SUBMITTER,
)
state("transfer-answer api:transfer-answer", write=SUBMITTER | OPERATOR)
state("api:registration-disown", write=VERIFIERS)

# The operating year. See `operating` for its things.
CLAIM_READERS = PARTICIPANT | {"regulator"}
state(
    """
    availabilities disputes events investigations ledger statements api:ban-list api:call-list
    api:instruction-list api:investigation-list api:line-list api:real-time-prices
    api:statement-list
    """,
    read=SIGNED_IN,
)
state("claims api:claim-list api:dispute-list api:webhook-list", read=SIGNED_IN, write=SIGNED_IN)
state("webhooks", read=SIGNED_IN - {"viewer"}, write=SIGNED_IN - {"viewer"})
state("api:event-list", read=SIGNED_IN, write=OPERATOR)
state(
    """
    availability-doubts availability-download statement api:call-detail api:dispute-detail
    api:instruction-detail api:investigation-detail api:line-detail api:statement-detail
    api:statement-download
    """,
    read=PRINCIPALS,
)
state("call", read=PRINCIPALS, write=SUBMITTER | OPERATOR)
state("availability line api:availability", read=PRINCIPALS, write=SUBMITTER)
state("investigation", read=PRINCIPALS, write=SUBMITTER | OPERATOR)
state("event", read=PRINCIPALS | VERIFIERS, write=OPERATOR)
state("api:event-detail", read=PRINCIPALS | VERIFIERS)
state("availability-upload instruction-report api:webhook-detail", read=SUBMITTER, write=SUBMITTER)
state("api:webhook-deliveries", read=SUBMITTER)
state(
    """
    instruction-acknowledge webhook api:availability-sheet api:claim-support
    api:instruction-acknowledge api:instruction-report api:investigation-explain api:webhook-ping
    """,
    write=SUBMITTER,
)
state("api:call-inputs", write=SUBMITTER | OPERATOR)
state("bans api:ban-detail", read=OPERATOR)
state(
    """
    ban-lift ban-new dispute-answer event-cancel event-new event-settle settlement-inputs
    statements-finalise
    """,
    read=OPERATOR,
    write=OPERATOR,
)
state(
    """
    statements-refresh api:ban-lift api:ban-new api:dispute-answer api:event-cancel
    api:event-instruct api:event-settle api:investigation-decide api:settlement-inputs
    api:statement-finalise api:statement-refresh
    """,
    write=OPERATOR,
)
state("claim", read=CLAIM_READERS, write=SUBMITTER)
state(
    """
    claim-evidence claim-workpaper api:claim-calculation api:claim-detail api:claim-evidence
    api:claim-workpaper
    """,
    read=CLAIM_READERS,
)

# Monitoring. The metrics are for staff, and none of these people is.
state("jobs api:jobs api:jobs-depth", read=OPERATOR)
state("jobs-retry api:jobs-retry", write=OPERATOR)
state("metrics")
